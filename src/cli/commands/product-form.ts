import { Option, type Command } from 'commander';
import { ALGORITHMS, type DoesNotApply, type Holds, type ProductFormInput } from '../../jobs/product-form/types';
import type {
  ProductFormProgress,
  ProductFormResult,
  SolutionReport,
  Solved,
  WorkingReport,
} from '../../jobs/product-form/types';
import {
  algorithmsText,
  CLASSES,
  conditionVerdict,
  fromLogText,
  loadText,
  mergedText,
  NOT_A_DISPROOF,
  rankText,
  ratesText,
  routeTexts,
  statesText,
} from '../../reports/product-form';
import { valueText } from '../../reports/solve';
import { markingText } from '../../reports/states';
import { countOf, formatNumber } from '../../net/numbers';
import { repeated, wholeNumber } from '../arguments';
import { loadNet } from '../load';
import { netCommand, type NetOptions } from '../net-command';
import { printResult, printWarning } from '../output';
import { tableLines } from '../../reports/render/text';
import { run } from '../run';

interface Options extends NetOptions, Pick<ProductFormInput, 'algorithm' | 'distributions'> {
  working?: boolean;
  marking?: string[];
  maxMemory?: number;
}

type Table = string[][];

const DIGITS = 9;

export function register(program: Command): void {
  netCommand(program, 'product-form', 'test for a product form, and solve it without listing the markings')
    .option('--working', 'show the merged transitions, routing chain, traffic solution and rank test')
    .option('--marking <marking>', 'also the probability of a marking, such as "2 idle + busy" (repeatable)', repeated)
    .option('--distributions', 'also the distribution of the tokens in each place')
    .addOption(
      new Option('--algorithm <name>', 'how to find the normalising constant (default: auto)').choices(ALGORITHMS),
    )
    .option('--max-memory <MB>', 'the most memory for a decision diagram (default: 1024)', wholeNumber(1))
    .action(async (file: string, options: Options) => {
      const { algorithm, distributions, marking: markings, maxMemory: maxMegabytes } = options;
      const input = { net: await loadNet(file, options), algorithm, distributions, markings, maxMegabytes };
      const result = await run('productForm', input, options, describeProgress);
      if ('solution' in result) for (const warning of result.solution.warnings) printWarning(warning);
      printResult(options, result, () => describe(result, options));
    });
}

function describeProgress({ nodes }: ProductFormProgress): string {
  return nodes === undefined ? 'solving' : `building the decision diagram: ${countOf(nodes, 'node')}`;
}

function describe(result: ProductFormResult, options: Options): string[] {
  const { working } = result;
  const tables = result.productForm ? formTables(result) : failureTables(result);
  const conditions = (working?.conditions ?? []).map((each) => [each.condition, conditionVerdict(each)]);
  tables.splice(
    1,
    0,
    titled(['condition on the rates', ''], conditions),
    ...(working && options.working ? workingTables(working) : []),
  );
  return tables.flatMap((rows) => (rows.length > 0 ? ['', ...tableLines(rows)] : [])).slice(1);
}

function titled(heading: string[], rows: Table): Table {
  return rows.length > 0 ? [heading, ...rows] : [];
}

function number(value: number): string {
  return formatNumber(value, DIGITS);
}

function failureTables({ reason, transitions, nearestRates = {} }: DoesNotApply): Table[] {
  return [
    [
      ['product form', 'the theorem does not apply'],
      ['reason', reason],
      ['at fault', transitions.join(', ')],
      ['note', NOT_A_DISPROOF],
    ],
    titled(
      ['transition', 'rate', 'nearest rate that fits'],
      Object.entries(nearestRates).map(([name, { from, to }]) => [name, from, to]),
    ),
  ];
}

function formTables(result: Holds & Solved): Table[] {
  const solution = 'solution' in result ? result.solution : undefined;
  const { name, meaning } = CLASSES[result.class];
  const facts = [
    ['product form', `holds ${ratesText(result)}`],
    ['formula', 'π(m) = (1 / G) ∏ φ_p(m_p) y_p^m_p'],
    ['class', `${name}: ${meaning}`],
  ];
  if (result.neverFire.length > 0) facts.push(['never fire', result.neverFire.join(', ')]);
  if ('unsolved' in result) facts.push(...result.unsolved.split('\n').map((line) => ['not solved', line]));
  if (solution)
    facts.push(['log G', `${number(solution.logG)}, over ${statesText(solution)}, by ${algorithmsText(solution)}`]);
  const places = Object.entries(result.logY).map(([place, log]) => {
    const figures = solution ? [solution.places[place].mean, solution.places[place].utilisation] : [];
    return [place, fromLogText(log, DIGITS), loadText(result, place), ...figures.map(number)];
  });
  const heading = ['place', 'y', 'φ(k)', ...(solution ? ['mean tokens', 'utilisation'] : [])];
  return [facts, titled(heading, places), ...(solution ? solutionTables(solution) : [])];
}

function solutionTables({ places, throughputs, measures, markings }: SolutionReport): Table[] {
  const bars = Object.entries(places).flatMap(
    ([name, { distribution }]) =>
      distribution?.tokens.map((tokens, at) => [name, String(tokens), number(distribution.probabilities[at])]) ?? [],
  );
  const chances = markings.map(({ marking, reachable, logProbability }) => [
    markingText(Object.fromEntries(Object.entries(marking).filter(([, tokens]) => tokens > 0))),
    reachable ? fromLogText(logProbability, DIGITS) : '0 (not reachable)',
  ]);
  return [
    titled(
      ['transition', 'throughput'],
      Object.entries(throughputs).map(([name, value]) => [name, number(value)]),
    ),
    titled(
      ['measure', 'value'],
      Object.entries(measures).map(([name, found]) => [name, valueText(found, DIGITS)]),
    ),
    titled(['marking', 'probability'], chances),
    titled(['place', 'tokens', 'probability'], bars),
  ];
}

function workingTables(working: WorkingReport): Table[] {
  const rows = working.classes.flatMap((merged, index) =>
    merged.map((each) => [
      String(index + 1),
      each.bag,
      mergedText(each),
      number(each.chi),
      number(each.f),
      routeTexts(each).join(' | '),
    ]),
  );
  return [
    titled(['class', 'input bag', 'merged transitions', 'χ', 'f', 'output bags'], rows),
    [['rank test', rankText(working)]],
  ];
}
