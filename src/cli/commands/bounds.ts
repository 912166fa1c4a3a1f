import type { Command } from 'commander';
import { loadNet } from '../load';
import { netCommand, type NetOptions } from '../net-command';
import { printReport } from '../output';
import { run } from '../run';
import { boundsReport, describeProgress, type Side } from '../../reports/bounds';

interface Options extends NetOptions {
  fact?: string[];
  assumeLive?: boolean;
  unfold?: boolean;
  constraints?: boolean;
}

export function register(program: Command): void {
  netCommand(program, 'bounds', 'bound the long-run measures by linear programming, without a state space')
    .option(
      '--fact <fact>',
      'add what you know, such as "#queue <= 3" or "X{serve} = X{arrive}" (repeatable)',
      (fact: string, earlier: string[] | undefined) => [...(earlier ?? []), fact],
    )
    .option('--assume-live', 'take it on trust that every transition keeps firing')
    .option('--unfold', 'work on the unfolded net even if the coloured one is symmetric')
    .option('--constraints', 'list the constraints, and those that bind each measure')
    .action(async (file: string, options: Options) => {
      const { fact: facts, assumeLive: live, unfold, constraints } = options;
      const net = await loadNet(file, options);
      const result = await run('bounds', { net, facts, live, unfold, constraints }, options, describeProgress);
      const bothSides = (name: string): [string, Side][] => [
        [name, 'low'],
        [name, 'high'],
      ];
      const explained = constraints ? Object.keys(result.measures).flatMap(bothSides) : [];
      printReport(options, result, boundsReport(result, { explained }));
    });
}
