import { availableParallelism } from 'node:os';
import { QUEUED_TASKS } from '../../dispatch/node/queued-tasks';
import { defineCommand } from '../command';
import { THREADS } from '../../options/common';

const help = 'the Redis or Valkey server to work for, as redis://[USER:PASSWORD@]HOST[:PORT][/DATABASE]';

export const command = defineCommand({
  name: 'worker',
  description: 'do the work that sweeps and simulations put on a queue, until stopped',
  schema: { options: { ...THREADS, queue: { ...THREADS.queue, help, required: true } } },
  shared: {},
  async action({ options: { queue, workers = availableParallelism() } }) {
    const { serveQueue } = await import('../../runtime/node/queue/worker');
    await serveQueue(queue, workers, QUEUED_TASKS, (message) => process.stdout.write(`${message}\n`));
  },
});
