import type { Command } from 'commander';
import { BIRTH_DEATH, type QueueInput } from '../../generators/queueing/types';
import { fallbackOf, withQueueingOptions, type QueueingOptions } from '../queueing';
import { describeProgress, queueReport } from '../../reports/queueing';
import { printReport } from '../output';
import { run } from '../run';
import { saveNet } from '../write-net';

interface Options extends QueueingOptions, Omit<QueueInput, 'kind'> {
  distribution?: boolean;
}

export function register(program: Command): void {
  const command = program
    .command('queue')
    .description('the long-run measures of a queue, or of a birth-death process')
    .argument('<kind>', `Kendall's notation, such as M/M/3, M/D/1/10 or M/M/2/inf/20; or ${BIRTH_DEATH}`)
    .option('--arrival <rate>', 'arrivals in a unit of time; with finite sources, from each idle one')
    .option('--service <rate>', 'jobs that one server finishes in a unit of time')
    .option('--arrival-cv <number>', 'for G or H2: the coefficient of variation of the times between arrivals')
    .option('--service-cv <number>', 'for G or H2: that of the service times')
    .option('--arrival-time <distribution>', 'for G, in place of the rate and cv: such as "uniform(1, 3)"')
    .option('--service-time <distribution>', 'likewise')
    .option('--births <rates>', `for ${BIRTH_DEATH}: a list from level 0, or an expression in the level n`)
    .option('--deaths <rates>', 'likewise, from level 1')
    .option('--capacity <level>', `for ${BIRTH_DEATH}: the highest level`)
    .option('--distribution', 'also print the probability of each number of jobs');
  withQueueingOptions(command).action(async (kind: string, options: Options) => {
    const input = { ...options, ...fallbackOf(options), kind };
    if (options.output !== undefined) await saveNet(options.output, await run('queueNet', input, options));
    const result = await run('queue', input, options, describeProgress);
    printReport(options, result, queueReport(result, options.distribution === true));
  });
}
