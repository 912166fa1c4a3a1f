import { Option, type Command } from 'commander';
import { toCsv } from '../../formats/csv';
import type { Structure } from '../../jobs/structure/types';
import {
  CLASSES,
  CONFUSION_ADVICE,
  confusionLine,
  listingRows,
  listingsOf,
  MATRICES,
  matrixRows,
  type Listing,
  type MatrixName,
} from '../../reports/structure';
import { wholeNumber } from '../arguments';
import { loadNet } from '../load';
import { netCommand, type NetOptions } from '../net-command';
import { printResult, printWarning } from '../output';
import { tableLines } from '../../reports/render/text';
import { run } from '../run';
import { writeOutput } from '../write';

interface Options extends NetOptions {
  limit?: number;
  matrix?: MatrixName;
  csv?: string;
}

export function register(program: Command): void {
  netCommand(program, 'structure', 'find invariants, siphons, traps, conflicts and the class, without a state space')
    .option('--limit <count>', 'the most items in each list (default: 10000)', wholeNumber(1))
    .addOption(new Option('--matrix <name>', 'show this matrix in place of the lists').choices(Object.keys(MATRICES)))
    .option('--csv <file>', 'write the lists, or the matrix, as CSV')
    .action(async (file: string, options: Options) => {
      const { limit, matrix, csv } = options;
      const net = await loadNet(file, options);
      const result = await run('structure', { net, limit }, options, ({ partial }) => `Listing ${partial.join(', ')}…`);
      const listings = listingsOf(result);
      for (const { title, partial } of listings) {
        if (partial) printWarning(`the list of ${title.toLowerCase()} is partial; --limit allows more`);
      }
      if (csv !== undefined) await writeOutput(csv, toCsv(matrix ? matrixRows(result, matrix) : listingRows(listings)));
      printResult(options, result, () =>
        matrix
          ? tableLines(matrixRows(result, matrix).map((row) => row.map(String)))
          : [...describeClass(result), ...describeConfusion(result), ...listings.flatMap(describeListing)],
      );
    });
}

function describeClass({ netClass, notes }: Structure): string[] {
  const held = Object.entries(CLASSES).filter(([key]) => netClass[key as keyof typeof CLASSES]);
  const names = held.map(([, { name }]) => name.toLowerCase()).join(', ');
  return [`Net class: ${names || 'general'}`, ...noteLines(notes.netClass)];
}

function describeConfusion({ confusions }: Structure): string[] {
  if (confusions.length === 0) return [];
  return [
    '',
    'Possible confusion',
    ...confusions.map((each) => `  ${confusionLine(each).text}`),
    ...noteLines(CONFUSION_ADVICE),
  ];
}

function describeListing({ title, lines, partial, note }: Listing): string[] {
  return [
    '',
    `${title}: ${lines.length || 'none'}${partial ? ' so far (partial)' : ''}`,
    ...lines.map(({ text, aside }) => `  ${text}${aside === undefined ? '' : `  (${aside})`}`),
    ...noteLines(note),
  ];
}

function noteLines(note: string | undefined): string[] {
  return note === undefined ? [] : [`  Note: ${note}`];
}
