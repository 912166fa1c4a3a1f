import { Option, type Command } from 'commander';
import { toCsv } from '../../formats/csv';
import { MAX_SAMPLES, SAMPLING_METHODS, type SampleInput } from '../../jobs/product-form/types';
import { countOf } from '../../net/numbers';
import { wholeNumber } from '../arguments';
import { loadNet } from '../load';
import { netCommand, type NetOptions } from '../net-command';
import { printReport } from '../output';
import { run } from '../run';
import { writeOutput } from '../write';
import { sheetRows } from '../../reports/report';
import { sampleReport } from '../../reports/samples';

interface Options extends NetOptions, Pick<SampleInput, 'count' | 'seed' | 'method'> {
  csv?: string;
  maxMemory?: number;
}

export function register(program: Command): void {
  netCommand(program, 'sample', 'draw markings exactly from the long-run distribution')
    .option('--count <count>', 'how many markings to draw (default: 10)', wholeNumber(1, MAX_SAMPLES))
    .option('--seed <seed>', 'the seed of the random numbers (default: 1)', wholeNumber(0))
    .addOption(new Option('--method <name>', 'how to draw (default: auto)').choices(SAMPLING_METHODS))
    .option('--max-memory <MB>', 'the most memory for a decision diagram (default: 1024)', wholeNumber(1))
    .option('--csv <file>', 'write the markings, one a row')
    .action(async (file: string, options: Options) => {
      const { count, seed, method, maxMemory: maxMegabytes } = options;
      const input = { net: await loadNet(file, options), count, seed, method, maxMegabytes };
      const result = await run('sample', input, options, ({ drawn }) => `${countOf(drawn, 'marking')} drawn`);
      const samples = result.samples.map((marking) =>
        Object.fromEntries(result.places.map((name, place) => [name, marking[place]])),
      );
      const report = sampleReport(result, options.csv === undefined ? Infinity : 0);
      printReport(options, { ...result, places: undefined, samples }, report);
      if (options.csv !== undefined) await writeOutput(options.csv, toCsv(sheetRows(report, 'samples') ?? []));
    });
}
