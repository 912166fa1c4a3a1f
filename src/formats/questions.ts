import { InputError, type Problem } from '../net/errors';
import type { Net, Parameter } from '../net/types';
import { listNames } from '../net/words';

/** A problem that one of the `choices` for a reading option settles. */
export interface Question extends Problem {
  option: 'net' | 'dialect';
  choices: { value: string; meaning?: string }[];
}

export function questionIn(error: unknown): Question | undefined {
  return error instanceof InputError ? error.problems.find((each): each is Question => 'choices' in each) : undefined;
}

/** The index of the wanted net. Asks when there are several and none of them is wanted. */
export function chooseNet(names: string[], wanted: string | undefined): number {
  if (wanted === undefined && names.length === 1) return 0;
  const values = names.map((name, index) => (names.indexOf(name) === index ? name : `${name} (${index + 1})`));
  if (wanted !== undefined && values.includes(wanted)) return values.indexOf(wanted);
  const cause = wanted === undefined ? `holds ${names.length} nets` : `has no net named ${listNames([wanted])}`;
  const choices = values.map((value) => ({ value }));
  const question: Question = { message: `the file ${cause}`, option: 'net', choices };
  throw new InputError(question);
}

/** A reader leaves the value empty where the file gives none, as for a template of GreatSPN. */
export function unboundParameters({ parameters }: Net): Parameter[] {
  return parameters.filter(({ value }) => value.trim() === '');
}

export function describeUnbound(net: Net): string {
  const names = unboundParameters(net).map(({ name }) => name);
  return `the file gives no value for ${listNames(names, 20)}`;
}

/** By its first characters, in any encoding. */
export function beginsGreatSpnNet(content: Uint8Array): boolean {
  return String.fromCharCode(...content.subarray(0, 100).filter((byte) => byte > 32 && byte < 128)).startsWith('|0|');
}

/** The name of the .def file, among these, that goes with a .net file. */
export function defBeside(netFile: string, files: string[]): string | undefined {
  const stem = netFile.replace(/\.\w+$/, '');
  const alike = files.filter((name) => name !== netFile && name.toLowerCase() === `${stem.toLowerCase()}.def`);
  return alike.find((name) => name.startsWith(stem)) ?? alike.at(0);
}
