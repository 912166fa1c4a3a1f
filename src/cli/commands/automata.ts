import { Option, type Command } from 'commander';
import { decodeText } from '../../formats/decode';
import { AUTOMATA_METHODS, type AutomataInput } from '../../generators/automata/types';
import { describeProgress } from '../../reports/solve';
import { MethodError } from '../../net/errors';
import { assignments, nonNegativeNumber, wholeNumber } from '../arguments';
import { readBytes } from '../load';
import type { NetOptions } from '../net-command';
import { automataReport } from '../../reports/automata';
import { printReport } from '../output';
import { run } from '../run';
import { outputOption, saveNet } from '../write-net';

interface Options extends NetOptions, Pick<AutomataInput, 'method' | 'time' | 'maxStates'> {
  matrices?: boolean;
  output?: string;
}

export function register(program: Command): void {
  program
    .command('automata')
    .description('solve a stochastic automata network')
    .argument('<file>', 'the network, in its text form')
    .option('--json', 'print one JSON object')
    .option('--set <NAME=VALUE>', 'override a parameter (repeatable)', assignments)
    .option('--measure <NAME=EXPR>', "ask for this measure in place of the file's (repeatable)", assignments)
    .addOption(
      new Option('--method <name>', 'descriptor never stores the generator (default: sparse)').choices(
        AUTOMATA_METHODS,
      ),
    )
    .option('--time <T>', 'the values at this time, in place of the long run', nonNegativeNumber)
    .option(
      '--max-states <count>',
      'the most states (default: 20 million, or 50 million with descriptor)',
      wholeNumber(1),
    )
    .option('--matrices', 'also print the matrices of the Kronecker descriptor')
    .addOption(outputOption())
    .action(async (file: string, options: Options) => {
      const { set, measure: measures, method, time, maxStates, output } = options;
      const input = { text: decodeText(await readBytes(file)), set, measures, method, time, maxStates };
      const save = async (): Promise<void> => {
        if (output !== undefined) await saveNet(output, await run('automataNet', input, options));
      };
      const result = await run('automata', input, options, describeProgress).catch(async (error: unknown) => {
        // A network that is too large to solve can still be simulated as a net.
        if (error instanceof MethodError) await save();
        throw error;
      });
      await save();
      printReport(options, result, automataReport(result, options.matrices ? Infinity : 0));
    });
}
