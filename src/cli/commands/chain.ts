import { Option, type Command } from 'commander';
import { CHAIN_KINDS } from '../../generators/chains/markov-chain';
import { decodeText } from '../../formats/decode';
import type { ChainInput } from '../../generators/chains/types';
import { chainReport } from '../../reports/chains';
import { describeProgress } from '../../reports/solve';
import { nonNegativeNumber, wholeNumber } from '../arguments';
import { readBytes } from '../load';
import { printReport } from '../output';
import { run } from '../run';
import { decimalOption } from '../table-options';
import { outputOption, saveNet } from '../write-net';

interface Options extends Omit<ChainInput, 'text'> {
  json?: boolean;
  output?: string;
}

export function register(program: Command): void {
  program
    .command('chain')
    .description('classify and solve a Markov chain, given as a matrix of probabilities or rates')
    .argument('<file>', 'a square table, with or without the names of the states')
    .option('--json', 'print one JSON object')
    .addOption(new Option('--kind <kind>', 'what the matrix holds (default: as it shows)').choices(CHAIN_KINDS))
    .option('--initial <start>', 'a state, or a probability for each (default: the first state)')
    .option('--steps <count>', 'for probabilities: also the distribution after this many steps', wholeNumber(0))
    .option('--time <T>', 'for rates: also the distribution at this time', nonNegativeNumber)
    .option('--normalise', 'scale rows of probabilities to 1, or work out the diagonal of rates')
    .addOption(decimalOption())
    .addOption(outputOption())
    .action(async (file: string, { json, output, ...settings }: Options) => {
      const input = { ...settings, text: decodeText(await readBytes(file)) };
      const result = await run('chain', input, { json }, describeProgress);
      if (output !== undefined) await saveNet(output, await run('chainNet', input, { json }));
      printReport({ json }, result, chainReport(result));
    });
}
