import type { Command } from 'commander';
import { jobOf } from '../../experiments/saved';
import { InputError } from '../../net/errors';
import { quoteName } from '../../net/expression/tokens';
import { listNames } from '../../net/words';
import { experimentCommand, runExperiment, type OutputOptions } from '../experiment';
import { loadNet } from '../load';

export function register(program: Command): void {
  experimentCommand(program, 'experiment', 'run an experiment that is saved with the net')
    .argument('[name]', 'which one, if there are several')
    .action(async (file: string, name: string | undefined, options: OutputOptions) => {
      const net = await loadNet(file, options);
      const { experiments = [] } = net;
      if (experiments.length === 0)
        throw new InputError('the net has no saved experiment; try sweep, goal or sensitivity');
      const chosen = experiments.find((each) => (name === undefined ? experiments.length === 1 : each.name === name));
      if (!chosen) {
        const fault =
          name === undefined ? 'name the experiment to run' : `there is no experiment named ${quoteName(name)}`;
        throw new InputError(`${fault}; the net has ${listNames(experiments.map((each) => each.name))}`);
      }
      await runExperiment(jobOf(net, chosen), options);
    });
}
