import { Option, type Command } from 'commander';
import { toCsv } from '../../formats/csv';
import { STATES_METHODS, type StatesMethod } from '../../jobs/states/types';
import { MethodError } from '../../net/errors';
import { countOf } from '../../net/numbers';
import type { Net } from '../../net/types';
import { wholeNumber } from '../arguments';
import { loadNet } from '../load';
import { netCommand, type NetOptions } from '../net-command';
import { printReport, printResult, printWarning } from '../output';
import { run } from '../run';
import { writeOutput } from '../write';
import { sheetRows } from '../../reports/report';
import { describeProgress, estimateText, reachReport, statesReport } from '../../reports/states';

interface Options extends NetOptions {
  method?: StatesMethod;
  maxStates?: number;
  behaviour?: boolean;
  reach?: string;
  estimate?: boolean;
  dot?: string;
  csv?: string;
}

export function register(program: Command): void {
  netCommand(program, 'states', 'count the reachable markings, and say what the net can do')
    .addOption(new Option('--method <name>', 'list the markings, or build a decision diagram').choices(STATES_METHODS))
    .option('--max-states <count>', 'the most markings to list (default: 20 million)', wholeNumber(1))
    .option('--behaviour', 'also liveness, reversibility, home markings and mutual exclusion, with witnesses')
    .option('--csv <file>', 'write the bounds and liveness levels as CSV')
    .option('--dot <file>', "write the reachability or coverability graph in Graphviz's language")
    .addOption(
      new Option('--reach <condition>', 'only ask whether a marking with this condition can be reached').conflicts([
        'behaviour',
        'csv',
      ]),
    )
    .addOption(
      new Option('--estimate', 'only estimate the number of markings').conflicts(['behaviour', 'csv', 'reach']),
    )
    .action(async (file: string, options: Options) => {
      const net = await loadNet(file, options);
      if (options.dot !== undefined) await writeGraph(net, options.dot, options);
      if (options.estimate) await printEstimate(net, options);
      else if (options.reach !== undefined) await printReach(net, options.reach, options);
      else await printStates(net, options);
    });
}

async function writeGraph(net: Net, file: string, options: Options): Promise<void> {
  const { text, nodes, complete } = await run('stateGraphDot', { net }, options);
  await writeOutput(file, text);
  if (!complete) printWarning(`${file} holds only the ${countOf(nodes, 'marking')} nearest to the initial one`);
}

async function printEstimate(net: Net, options: Options): Promise<void> {
  const estimate = await run('estimateStates', { net }, options);
  printResult(options, estimate, () => [estimateText(estimate)]);
}

async function printReach(net: Net, condition: string, options: Options): Promise<void> {
  const { method, maxStates } = options;
  const result = await run('reach', { net, condition, method, maxStates }, options, describeProgress);
  printReport(options, result, reachReport(result));
}

async function printStates(net: Net, options: Options): Promise<void> {
  const { method, maxStates, behaviour } = options;
  const result = await run('states', { net, method, maxStates, behaviour }, options, describeProgress);
  const report = statesReport(result);
  if (options.csv !== undefined) await writeOutput(options.csv, toCsv(sheetRows(report, 'states') ?? []));
  printReport(options, result, report);
  if (!result.bounded) throw new MethodError(result.reason);
}
