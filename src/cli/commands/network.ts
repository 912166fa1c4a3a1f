import type { Command } from 'commander';
import { toCsv } from '../../formats/csv';
import { decodeText } from '../../formats/decode';
import type { TableOptions } from '../../formats/table';
import { readRouting, readStations } from '../../generators/queueing/tables';
import type { NetworkInput } from '../../generators/queueing/types';
import { describeProblem, InputError, MethodError } from '../../net/errors';
import { readBytes } from '../load';
import { fallbackOf, withQueueingOptions, type QueueingOptions } from '../queueing';
import { describeProgress, networkReport } from '../../reports/queueing';
import { sheetRows } from '../../reports/report';
import { printReport } from '../output';
import { run } from '../run';
import { decimalOption } from '../table-options';
import { writeOutput } from '../write';
import { saveNet } from '../write-net';

interface Options extends QueueingOptions, Pick<TableOptions, 'decimal'> {
  population?: string;
  curvesCsv?: string;
}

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
    const report = networkReport(result);
    printReport(options, result, report);
    if (options.curvesCsv === undefined) return;
    const curves = sheetRows(report, 'curves');
    if (!curves)
      throw new MethodError('only mean value analysis has curves; write the net with --output, and sweep it');
    await writeOutput(options.curvesCsv, toCsv(curves));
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
