import { InputError } from '../net/errors';
import type { Experiment, Net } from '../net/types';
import type { GoalInput, PointOptions, SensitivityInput, SweepInput } from './types';
import { parseSearch, parseShare } from './values';

/** A job and its input. */
export type ExperimentJob =
  | { kind: 'sweep'; input: SweepInput }
  | { kind: 'goal'; input: GoalInput }
  | { kind: 'sensitivity'; input: SensitivityInput };

/** A document has one entry for each of their markings or facts. */
const LISTS = ['watch', 'probabilityOf', 'facts'];

/** What an experiment that is saved with a net asks for. The job checks the rest. */
export function jobOf(net: Net, { kind, run, vary, target = '', options }: Experiment): ExperimentJob {
  const common = { net, run, options: readOptions(options) };
  if (kind === 'sweep') return { kind, input: { ...common, vary } };
  if (kind === 'sensitivity') return { kind, input: common };
  const searched = vary.at(0);
  if (!searched) throw new InputError('a goal needs a parameter, and a range to search');
  return {
    kind: 'goal',
    input: { ...common, parameter: searched.name, want: kind, ...parseSearch(searched.values), target },
  };
}

export function readOptions(options: Experiment['options']): PointOptions {
  const read = ({ name, value }: Experiment['options'][number]): unknown => {
    if (LISTS.includes(name)) return options.filter((each) => each.name === name).map((each) => each.value);
    if (value === 'true' || value === 'false') return value === 'true';
    const number = parseShare(value);
    return Number.isNaN(number) || name === 'importance' ? value : number;
  };
  return Object.fromEntries(options.filter(({ value }) => value.trim() !== '').map((each) => [each.name, read(each)]));
}

export function writeOptions(options: PointOptions): Experiment['options'] {
  return Object.entries<unknown>({ ...options }).flatMap(([name, value]) =>
    value === undefined ? [] : [value as string | number].flat().map((each) => ({ name, value: String(each) })),
  );
}

/** A goal may be spelt as on the command line, where `least` or `greatest` gives its parameter and range. */
export function withRange({
  least,
  greatest,
  ...input
}: GoalInput & Partial<Record<GoalInput['want'], Record<string, string>>>): GoalInput {
  const range = Object.entries({ ...least, ...greatest }).at(0);
  if (!range) return input;
  const [parameter, text] = range;
  return { ...input, parameter, want: least?.[parameter] ? 'least' : 'greatest', ...parseSearch(text) };
}
