import { quoteName } from '../../net/expression/tokens';
import type { ExperimentResult, PointOptions } from '../../experiments/types';

/** The options whose flag is not their name. */
const FLAGS = new Map([
  ['facts', '--fact'],
  ['live', '--assume-live'],
]);

/** The arguments of `sojourn` that run the same experiment on the net in this file. */
export function argumentsOf(result: ExperimentResult, file: string): string[] {
  const run = result.run === 'solve' ? [] : ['--run', result.run];
  return [result.kind, file, ...subjectOf(result), ...run, ...flagsOf(result.options)];
}

function subjectOf(result: ExperimentResult): string[] {
  const spelt = (name: string): string => (/^[\w.-]+$/.test(name) ? name : quoteName(name));
  if (result.kind === 'sweep') return result.vary.flatMap(({ name, text }) => ['--vary', `${spelt(name)}=${text}`]);
  if (result.kind === 'sensitivity') return result.parameters.flatMap((name) => ['--parameter', name]);
  const { want, parameter, from, to, target, whole } = result;
  return [`--${want}`, `${spelt(parameter)}=${from}..${to}`, '--target', target, ...(whole ? ['--whole'] : [])];
}

export function flagsOf(options: PointOptions): string[] {
  return Object.entries<unknown>({ ...options }).flatMap(([name, value]) => {
    const flag = FLAGS.get(name) ?? `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    if (name === 'rare' || name === 'live') return value ? [flag] : [];
    if (typeof value === 'boolean') return [flag, value ? 'on' : 'off'];
    return value === undefined ? [] : [value as string | number].flat().flatMap((each) => [flag, String(each)]);
  });
}

/** One line for a POSIX shell, in which no name or expression can act as anything but text. */
export function commandOf(result: ExperimentResult, file: string): string {
  const quoted = (word: string): string => (/^[\w.,:=/+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);
  return ['sojourn', ...argumentsOf(result, file)].map(quoted).join(' ');
}
