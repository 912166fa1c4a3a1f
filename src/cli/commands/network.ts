import type { Command } from 'commander';
import { toCsv } from '../../formats/csv';
import { decodeText } from '../../formats/decode';
import type { TableOptions } from '../../formats/table';
import { readRouting, readStations } from '../../generators/queueing/tables';
import type { NetworkInput, NetworkResult } from '../../generators/queueing/types';
import { describeProgress, answerText, bottleneckText, networkMeanings, stationColumns } from '../../reports/queueing';
import { describeProblem, InputError, MethodError } from '../../net/errors';
import { formatNumber } from '../../net/numbers';
import { readBytes } from '../load';
import { tableLines } from '../../reports/render/text';
import { fallbackOf, measureLines, printAnswers, withQueueingOptions, type QueueingOptions } from '../queueing';
import { run } from '../run';
import { decimalOption } from '../table-options';
import { writeOutput } from '../write';
import { saveNet } from '../write-net';

interface Options extends QueueingOptions, Pick<TableOptions, 'decimal'> {
  population?: string;
  curvesCsv?: string;
}

const DIGITS = 6;

export function register(program: Command): void {
  const command = program
    .command('network')
    .description('the long-run measures of an open or closed queueing network')
    .argument('<stations>', 'a table with the columns name, servers, rate or time, arrivals, capacity and when full')
    .argument('[routing]', 'a matrix of probabilities, unless the first table has a column for each station')
    .option('--population <jobs>', 'the jobs of a closed network')
    .addOption(decimalOption())
    .option('--curves-csv <file>', 'write the results of mean value analysis against the population');
  withQueueingOptions(command).action(async (stations: string, routing: string | undefined, options: Options) => {
    const { unit, warnings, ...tables } = await loadTables(stations, routing, options);
    const input = { ...tables, population: options.population, ...fallbackOf(options) };
    if (options.output !== undefined) await saveNet(options.output, await run('networkNet', input, options));
    const found = await run('network', input, options, describeProgress);
    const result = { ...found, unit, warnings: [...warnings, ...found.warnings] };
    printAnswers(options, result, () => describe(result, unit));
    if (options.curvesCsv !== undefined) await writeOutput(options.curvesCsv, curvesCsv(result));
  });
}

async function loadTables(
  stationsFile: string,
  routingFile: string | undefined,
  { decimal }: Options,
): Promise<NetworkInput & { unit?: string; warnings: string[] }> {
  const table = await reading(stationsFile, (text) => readStations(text, { decimal }));
  if (routingFile === undefined) {
    if (table.routing) return { ...table, routing: table.routing };
    throw new InputError(`there is no routing; name a second file, or give ${stationsFile} a column for each station`);
  }
  if (table.routing) throw new InputError(`${stationsFile} has a routing already, so leave out ${routingFile}`);
  const names = table.stations.map(({ name }) => name);
  return { ...table, ...(await reading(routingFile, (text) => readRouting(text, names, { decimal }))) };
}

/** There may be two files, so a mistake names its own. */
async function reading<Result>(file: string, read: (text: string) => Result): Promise<Result> {
  const bytes = await readBytes(file);
  try {
    return read(decodeText(bytes));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      error.problems.map((problem) => ({
        where: file,
        message: describeProblem({ ...problem, advice: [] }),
        advice: problem.advice,
      })),
    );
  }
}

function describe(result: NetworkResult, unit: string | undefined): string[] {
  const columns = stationColumns(result);
  const open = result.population === undefined;
  const rows = result.stations.map(({ name, visits, demand, leaving, measures }) => [
    name,
    ...[visits, demand, ...(open ? [leaving] : [])].map((value) => formatNumber(value, DIGITS)),
    ...columns.map((column) => answerText(measures[column], DIGITS)),
  ]);
  return [
    ...measureLines(result, networkMeanings(result)),
    '',
    ...tableLines([['station', 'visits', 'demand', ...(open ? ['leaving'] : []), ...columns], ...rows]),
    '',
    bottleneckText(result),
    ...(unit === undefined ? [] : [`The unit of time is ${unit}.`]),
  ];
}

function curvesCsv({ curves }: NetworkResult): string {
  if (!curves) throw new MethodError('only mean value analysis has curves; write the net with --output, and sweep it');
  const { stations, ...totals } = curves;
  const columns = [
    ...Object.entries(totals),
    ...stations.flatMap(({ name, utilisation, jobs }) =>
      Object.entries({ [`${name} utilisation`]: utilisation, [`${name} jobs`]: jobs }),
    ),
  ];
  return toCsv([columns.map(([name]) => name), ...totals.population.map((_, at) => columns.map(([, all]) => all[at]))]);
}
