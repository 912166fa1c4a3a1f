import type { Command } from 'commander';
import { availableParallelism } from 'node:os';
import { workersOption } from '../net-command';
import { QUEUED_TASKS } from '../../dispatch/node/queued-tasks';

export function register(program: Command): void {
  program
    .command('worker')
    .description('do the work that sweeps and simulations put on a queue, until stopped')
    .requiredOption('--queue <URL>', 'a Redis or Valkey server, as redis://[USER:PASSWORD@]HOST[:PORT]')
    .addOption(workersOption())
    .action(async ({ queue, workers = availableParallelism() }: { queue: string; workers?: number }) => {
      const { serveQueue } = await import('../../runtime/node/queue/worker');
      await serveQueue(queue, workers, QUEUED_TASKS, (message) => process.stdout.write(`${message}\n`));
    });
}
