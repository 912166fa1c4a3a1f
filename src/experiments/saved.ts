import { InputError } from '../net/errors';
import { append } from '../net/groups';
import type { Experiment, Net } from '../net/types';
import type { GoalInput, SensitivityInput, SweepInput } from './types';
import { parseSearch } from './values';
import { pointOptions } from '../options/experiments';
import { parseOptions, type Texts } from '../options/text';

/** A job and its input. */
export type ExperimentJob =
  | { kind: 'sweep'; input: SweepInput }
  | { kind: 'goal'; input: GoalInput }
  | { kind: 'sensitivity'; input: SensitivityInput };

/** What an experiment that is saved with a net asks for. The job checks the rest. */
export function jobOf(net: Net, { kind, run, vary, target = '', options }: Experiment): ExperimentJob {
  const texts = textsOf(options.filter(({ value }) => value.trim() !== ''));
  const common = { net, run, options: parseOptions(pointOptions({ run }, Object.keys(texts)), texts) };
  if (kind === 'sweep') return { kind, input: { ...common, vary } };
  if (kind === 'sensitivity') return { kind, input: common };
  const searched = vary.at(0);
  if (!searched) throw new InputError('a goal needs a parameter, and a range to search');
  return {
    kind: 'goal',
    input: { ...common, parameter: searched.name, want: kind, ...parseSearch(searched.values), target },
  };
}

/** A document has one entry for each item of a list, such as its markings or facts. */
export function textsOf(options: Experiment['options']): Texts {
  const texts = new Map<string, string[]>();
  for (const { name, value } of options) append(texts, name, value);
  return Object.fromEntries(texts);
}

export function savedOptions(texts: Texts): Experiment['options'] {
  return Object.entries(texts).flatMap(([name, typed = []]) => [typed].flat().map((value) => ({ name, value })));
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
