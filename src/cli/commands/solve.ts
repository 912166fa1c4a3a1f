import { Option, type Command } from 'commander';
import { toCsv } from '../../formats/csv';
import { SOLVE_METHODS, type MarkingTable, type SolveInput, type SolveResult } from '../../jobs/solve/types';
import { sheetRows, type Report } from '../../reports/report';
import { describeProgress, markingAt, solveReport } from '../../reports/solve';
import { MethodError } from '../../net/errors';
import type { Net } from '../../net/types';
import { nonNegativeNumber, wholeNumber } from '../arguments';
import { loadNet } from '../load';
import { netCommand, type NetOptions } from '../net-command';
import { printReport, printWarning } from '../output';
import { run } from '../run';
import { writeOutput } from '../write';

interface Options extends NetOptions, Omit<SolveInput, 'net' | 'markingsCsv'> {
  csv?: string;
  curvesCsv?: string;
  passageCsv?: string;
  histogramsCsv?: string;
  markingsCsv?: string;
  generator?: string;
}

const DEFAULT_POINTS = 100;

export function register(program: Command): void {
  netCommand(program, 'solve', 'compute the measures exactly, in the long run or at a time')
    .addOption(new Option('--method <name>', 'how to solve (default: auto)').choices(SOLVE_METHODS))
    .option('--time <T>', 'the values at this time, in place of the long run', nonNegativeNumber)
    .option('--points <count>', 'with --time: also the values at this many equal steps from 0', wholeNumber(1))
    .option(
      '--passage',
      'also the distribution and percentiles of the time, for each T{...} measure; with --time, the reliability then',
    )
    .option('--histograms', 'also the distribution of the tokens in each place')
    .option('--markings <count>', 'also this many of the likeliest markings', wholeNumber(1))
    .option('--max-states <count>', 'the most markings to list (default: 20 million)', wholeNumber(1))
    .option('--phases <count>', 'with --method erlang: the phases that stand for each delay', wholeNumber(1))
    .option('--csv <file>', 'write the measures and the figures of places and transitions')
    .option('--curves-csv <file>', 'with --time: write the measures over time')
    .option('--passage-csv <file>', 'write the distributions of the T{...} measures')
    .option('--histograms-csv <file>', 'write the distributions of tokens')
    .option('--markings-csv <file>', 'write every tangible marking with its probability')
    .option('--generator <file>', "write the Markov chain's generator in Matrix Market format")
    .action(async (file: string, options: Options) => {
      const net = await loadNet(file, options);
      if (options.generator !== undefined) {
        const written = await run('generator', { net, maxStates: options.maxStates }, options, describeProgress);
        await writeOutput(options.generator, written.matrixMarket);
      }
      const result = await run('solve', inputOf(net, options), options, describeProgress);
      if (options.markings !== undefined && !result.markings) {
        printWarning(`the ${result.method} method does not list this net's markings; try --method ctmc`);
      }
      const markings = result.markings && listed(result.markings);
      const reportOf = (shown: SolveResult): Report => solveReport(shown, net.measures.length > 0);
      // What was computed only for a file is not printed.
      const curves = options.points === undefined ? undefined : result.curves;
      const printed = reportOf({ ...result, curves, histograms: options.histograms ? result.histograms : undefined });
      printReport(options, { ...result, markings, markingsCsv: undefined }, printed);
      await writeTables(result, reportOf(result), options);
    });
}

function inputOf(net: Net, options: Options): SolveInput {
  const { method, time, maxStates, phases, markings } = options;
  const wantsCurve = options.curvesCsv !== undefined || (options.passageCsv !== undefined && time !== undefined);
  return {
    ...{ net, method, time, maxStates, phases, markings },
    points: options.points ?? (wantsCurve ? DEFAULT_POINTS : undefined),
    passage: options.passage ?? options.passageCsv !== undefined,
    histograms: options.histograms ?? options.histogramsCsv !== undefined,
    markingsCsv: options.markingsCsv !== undefined,
  };
}

async function writeTables(result: SolveResult, report: Report, options: Options): Promise<void> {
  const csv = (sheet: string) => (): string | undefined => {
    const rows = sheetRows(report, sheet);
    return rows && toCsv(rows);
  };
  const files = [
    [options.csv, csv('results')],
    [options.curvesCsv, csv('curves')],
    [options.passageCsv, csv('passages')],
    [options.histogramsCsv, csv('histograms')],
    [options.markingsCsv, () => result.markingsCsv],
  ] as const;
  for (const [file, contentOf] of files) {
    if (file === undefined) continue;
    const content = contentOf();
    if (content === undefined) {
      throw new MethodError(`${file} was not written: the ${result.method} method lacks that table; try --method ctmc`);
    }
    await writeOutput(file, content);
  }
}

function listed(table: MarkingTable): { marking: Record<string, number>; probability: number }[] {
  return Array.from(table.probabilities, (probability, row) => ({ marking: markingAt(table, row), probability }));
}
