import { Option, type Command } from 'commander';
import { toCsv } from '../../formats/csv';
import { wholeNumber } from '../arguments';
import { loadNet } from '../load';
import { netCommand, type NetOptions } from '../net-command';
import { printReport, printWarning } from '../output';
import { run } from '../run';
import { writeOutput } from '../write';
import { MATRICES, matrixReport, type MatrixName } from '../../reports/matrices';
import { sheetRows } from '../../reports/report';
import { structureReport } from '../../reports/structure';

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
      const report = matrix ? matrixReport(result, matrix) : structureReport(result);
      if (result.partial.length > 0) printWarning('some lists are partial; --limit allows more');
      if (csv !== undefined) await writeOutput(csv, toCsv(sheetRows(report, matrix ?? 'structure') ?? []));
      printReport(options, result, report);
    });
}
