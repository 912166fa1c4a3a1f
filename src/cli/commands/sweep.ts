import type { Command } from 'commander';
import { SETTINGS } from '../../experiments/settings';
import { RANGE_FORMS } from '../../experiments/values';
import { assignments } from '../arguments';
import {
  experimentCommand,
  readExperiment,
  runExperiment,
  withPointOptions,
  type ExperimentOptions,
} from '../experiment';

export function register(program: Command): void {
  const command = experimentCommand(program, 'sweep', 'solve, simulate or bound at every combination of some values')
    .requiredOption('--vary <NAME=VALUES>', `a parameter and its values (repeatable): ${RANGE_FORMS}`, assignments)
    .addHelpText('after', `\n--vary also takes these settings:\n  ${[...SETTINGS.keys()].join(' ')}`);
  withPointOptions(command).action(
    async (file: string, { vary, ...options }: ExperimentOptions & { vary: Record<string, string> }) => {
      const [input, output] = await readExperiment(file, options);
      const axes = Object.entries(vary).map(([name, values]) => ({ name, values }));
      await runExperiment({ kind: 'sweep', input: { ...input, vary: axes } }, output);
    },
  );
}
