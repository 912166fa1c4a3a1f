import { Option, type Command } from 'commander';
import type { Behaviour } from '../../engine/states/behaviour';
import type { Witness } from '../../engine/states/witness';
import { toCsv } from '../../formats/csv';
import { STATES_METHODS, type Counts, type StatesMethod, type Unbounded } from '../../jobs/states/types';
import {
  boundText,
  describeProgress,
  estimateText,
  LEVELS,
  markingText,
  sequenceText,
  statesRows,
  verdictText,
} from '../../reports/states';
import { MethodError } from '../../net/errors';
import { countOf, formatCount } from '../../net/numbers';
import type { Net } from '../../net/types';
import { wholeNumber } from '../arguments';
import { loadNet } from '../load';
import { netCommand, type NetOptions } from '../net-command';
import { printResult, printWarning } from '../output';
import { tableLines } from '../../reports/render/text';
import { run } from '../run';
import { writeOutput } from '../write';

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
  const { reachable, marking, firings } = result;
  printResult(options, result, () =>
    tableLines([
      ['reachable', verdictText(reachable)],
      ...(marking ? [['marking', markingText(marking)]] : []),
      ...(firings ? [['after', sequenceText(firings)]] : []),
      ['method', result.method],
    ]),
  );
}

async function printStates(net: Net, options: Options): Promise<void> {
  const { method, maxStates, behaviour } = options;
  const result = await run('states', { net, method, maxStates, behaviour }, options, describeProgress);
  if (options.csv !== undefined) await writeOutput(options.csv, toCsv(statesRows(result)));
  for (const warning of result.warnings) printWarning(warning);
  printResult(options, result, () => (result.bounded ? describeCounts(result) : describeUnbounded(result)));
  if (!result.bounded) throw new MethodError(result.reason);
}

function describeCounts(counts: Counts): string[] {
  const summary = [
    ['markings', formatCount(counts.states)],
    ['tangible', formatCount(counts.tangible)],
    ['edges', formatCount(counts.edges)],
    ['dead markings', formatCount(counts.deadMarkings)],
    ['most tokens in a place', formatCount(counts.maxTokensPlace)],
    ['most tokens in a marking', formatCount(counts.maxTokensMarking)],
    ['method', counts.method],
  ];
  return counts.witnesses ? describeBehaviour(summary, counts) : tableLines(summary);
}

function describeBehaviour(summary: string[][], result: Counts & Behaviour): string[] {
  const { witnesses } = result;
  const [exclusive, lost] = [
    new Map(Object.entries(result.mutualExclusion ?? {})),
    new Map(Object.entries(witnesses.liveness)),
  ];
  return [
    ...tableLines([
      ...summary,
      ['safe', verdictText(result.safe)],
      ['free of deadlock', verdictText(!result.deadlock) + after('dead', witnesses.dead.at(0))],
      ['live', verdictText(result.live)],
      ['every transition can fire', verdictText(result.quasiLive)],
      ['reversible', verdictText(result.reversible) + after('no way back', witnesses.irreversible)],
      ['home markings', formatCount(result.homeMarkings)],
    ]),
    '',
    ...tableLines([
      ['place', 'bound', 'never marked with'],
      ...Object.entries(result.bounds).map(([name, bound]) => [
        name,
        boundText(bound),
        exclusive.get(name)?.join(', ') ?? '',
      ]),
    ]),
    '',
    ...tableLines([
      ['transition', 'liveness'],
      ...Object.entries(result.liveness).map(([name, level]) => [
        name,
        `L${level}: ${LEVELS[level]}${after('lost', lost.get(name))}`,
      ]),
    ]),
  ];
}

function describeUnbounded(result: Unbounded): string[] {
  const { prefix, loop } = result.pump;
  return [
    ...tableLines([
      ['unbounded places', result.unboundedPlaces.join(', ')],
      ['repeatable firings', `${sequenceText(loop)} (${when(prefix)})`],
      ['deadlock', verdictText(result.deadlock) + after('dead', result.witnesses.dead.at(0))],
      ['live', verdictText(result.live)],
      ['every transition can fire', verdictText(result.quasiLive)],
      ['coverability nodes', formatCount(result.coverabilityNodes)],
    ]),
    '',
    ...tableLines([
      ['place', 'bound'],
      ...Object.entries(result.bounds).map(([name, bound]) => [name, boundText(bound)]),
    ]),
  ];
}

function after(what: string, witness: Witness | undefined): string {
  return witness ? ` (${what} ${when(witness.firings)})` : '';
}

function when(firings: Witness['firings']): string {
  return firings.length > 0 ? `after ${sequenceText(firings)}` : 'from the start';
}
