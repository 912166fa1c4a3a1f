import type { Command } from 'commander';
import { parseSearch } from '../../experiments/values';
import { InputError } from '../../net/errors';
import { assignments } from '../arguments';
import {
  experimentCommand,
  readExperiment,
  runExperiment,
  withPointOptions,
  type ExperimentOptions,
} from '../experiment';

interface Options extends ExperimentOptions {
  least?: Record<string, string>;
  greatest?: Record<string, string>;
  target: string;
  whole?: true;
}

export function register(program: Command): void {
  const command = experimentCommand(
    program,
    'goal',
    'find the least or greatest value at which a measure meets a target',
  )
    .option('--least <NAME=FROM..TO>', 'seek the least value of this parameter in this range', assignments)
    .option('--greatest <NAME=FROM..TO>', 'or the greatest', assignments)
    .requiredOption('--target <condition>', 'such as "full < 0.001"')
    .option('--whole', 'try whole numbers only (default: if the parameter is a count)');
  withPointOptions(command).action(async (file: string, { least, greatest, target, whole, ...options }: Options) => {
    const ranges = [least, greatest].flatMap((given) => Object.entries(given ?? {}));
    if (ranges.length !== 1) throw new InputError('give one --least or one --greatest, as in --least K=1..100');
    const [[parameter, range]] = ranges;
    const [input, output] = await readExperiment(file, options);
    const want = least ? 'least' : 'greatest';
    await runExperiment(
      { kind: 'goal', input: { ...input, parameter, want, target, whole, ...parseSearch(range) } },
      output,
    );
  });
}
