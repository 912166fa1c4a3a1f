import type { Command } from 'commander';
import type { ResponseOptions, ResponseResult } from '../../engine/simulation/response/types';
import { responseEstimates } from '../../reports/simulation';
import { countOf, formatNumber, formatPercent } from '../../net/numbers';
import { numberWhere, wholeNumber } from '../arguments';
import { loadNet } from '../load';
import { netCommand, type NetOptions } from '../net-command';
import { tableLines } from '../../reports/render/text';
import { run } from '../run';
import { estimateLines, finishSimulation, withSamplingOptions } from '../simulation';

interface Options extends NetOptions, Omit<ResponseOptions, 'percentiles'> {
  percentile?: number[];
}

const BAR_LENGTH = 40;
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
      finishSimulation({ json }, result, () => describe(result));
    });
}

function describe(result: ResponseResult): string[] {
  const { edges, shares, beyond } = result.histogram;
  const tallest = Math.max(...shares);
  const bins = shares.map((share, bin) => [
    `from ${formatNumber(edges[bin])}`,
    formatPercent(share),
    '#'.repeat(Math.round((BAR_LENGTH * share) / tallest) || 0),
  ]);
  const rest = beyond > 0 ? [[`from ${formatNumber(edges[edges.length - 1])}`, formatPercent(beyond)]] : [];
  return [
    ...estimateLines('response time', responseEstimates(result), result.confidence),
    ...tableLines([...bins, ...rest]),
    '',
  ];
}
