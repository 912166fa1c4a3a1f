import type { Command } from 'commander';
import type { ResponseOptions } from '../../engine/simulation/response/types';
import { countOf } from '../../net/numbers';
import { numberWhere, wholeNumber } from '../arguments';
import { loadNet } from '../load';
import { netCommand, type NetOptions } from '../net-command';
import { run } from '../run';
import { withSamplingOptions } from '../simulation';
import { printReport } from '../output';
import { responseReport } from '../../reports/response';

interface Options extends NetOptions, Omit<ResponseOptions, 'percentiles'> {
  percentile?: number[];
}

const percent = numberWhere((value) => value > 0 && value < 100, 'between 0 and 100');

export function register(program: Command): void {
  withSamplingOptions(
    netCommand(program, 'response', 'simulate the time from one transition to another, first in, first out'),
  )
    .requiredOption('--from <transition>', 'its firing starts a response time')
    .requiredOption('--to <transition>', 'its firing ends the oldest one')
    .option('--percentile <percent>', 'repeatable (default: 50, 90, 95 and 99)', (text, earlier?: number[]) => [
      ...(earlier ?? []),
      percent(text),
    ])
    .option('--initial-jobs <count>', 'jobs between the two at the start (default: from the net)', wholeNumber(0))
    .action(async (file: string, { json, set, measure, def, dialect, workers, percentile, ...options }: Options) => {
      const net = await loadNet(file, { set, measure, def, dialect, net: options.net });
      const input = { ...options, net, percentiles: percentile };
      const result = await run('responseTimes', input, { workers, json }, ({ count }) => countOf(count, 'response'));
      printReport({ json }, result, responseReport(result, result));
    });
}
