import type { Command } from 'commander';
import { giveDelay, queueWith } from '../../generators/fit/nets';
import type { FitInput, FitResult, FittedDelay } from '../../generators/fit/types';
import { InputError, MethodError } from '../../net/errors';
import type { Net } from '../../net/types';
import { wholeNumber } from '../arguments';
import { loadFile, readBytes } from '../load';
import { workersOption, type NetOptions } from '../net-command';
import { delayText, fitReport } from '../../reports/fit';
import { printReport, printWarning } from '../output';
import { run } from '../run';
import { decimalOption } from '../table-options';
import { formatOf, saveNet } from '../write-net';

interface Options extends Pick<NetOptions, 'json' | 'workers'>, Omit<FitInput, 'table'> {
  into?: string;
  transition?: string;
  distribution?: string;
  output?: string;
}

export function register(program: Command): void {
  program
    .command('fit')
    .description('fit a delay to measured times or binned counts')
    .argument('<file>', 'a table: CSV, or text with semicolons, tabs or spaces')
    .option('--json', 'print one JSON object')
    .option('--column <name>', 'the column of delays: its heading, its number from 1, or all')
    .option('--counts <name>', 'the column of counts, or none (default: recognised)')
    .addOption(decimalOption())
    .option('--unit <unit>', "convert from the table's unit to ns, us, ms, s, min, h or d")
    .option('--seed <number>', 'of the simulated p-values (default: 1)', wholeNumber(0))
    .option('--replicates <count>', 'behind each simulated p-value (default: 399)', wholeNumber(0, 1e6))
    .option('--output <file>', 'write a net with the fit: a single queue, or the net of --into')
    .option('--into <file>', 'the net whose --transition gets the fit')
    .option('--transition <name>', 'the transition that gets the fit')
    .option('--distribution <name>', 'write this fit, or empirical, in place of the best')
    .addOption(workersOption().hideHelp())
    .action(async (file: string, options: Options) => {
      const { column, counts, decimal, unit, seed, replicates } = options;
      const write = await writerFor(options);
      const result = await run(
        'fit',
        { table: await readBytes(file), column, counts, decimal, unit, seed, replicates },
        options,
      );
      printReport(options, result, { ...fitReport(result), ending: await write?.(result) });
    });
}

/** Checks what is to be written before any fitting is done. */
async function writerFor(options: Options): Promise<((result: FitResult) => Promise<string>) | undefined> {
  const { into, transition, output, distribution } = options;
  if ((into === undefined) !== (transition === undefined)) throw new InputError('--into and --transition go together');
  if (output === undefined) {
    if ((into ?? distribution) !== undefined) throw new InputError('add --output, to say where the net is written');
    return undefined;
  }
  formatOf(output);
  const reading = into === undefined ? undefined : await loadFile(into, {}, { mayBeUnbound: true });
  const target = reading?.net.transitions.find(({ name }) => name === transition);
  if (reading && !target) throw new InputError(`${into} has no transition ${transition}`);
  return async (result) => {
    const delay = chosen(result, distribution);
    const net: Net = reading && target ? giveDelay(reading.net, [target.id], delay) : queueWith(delay, result.mean);
    await saveNet(output, net);
    for (const warning of reading?.warnings ?? []) printWarning(warning);
    return `wrote ${output}, where ${transition ?? 'serve'} has ${delayText(delay)}`;
  };
}

function chosen({ fits, empirical, skipped }: FitResult, name: string | undefined): FittedDelay {
  const offered = [...fits, empirical];
  const delay = name === undefined ? fits[0] : offered.find(({ distribution }) => distribution === name);
  if (delay) return delay;
  const reason = skipped.find(({ distribution }) => distribution === name)?.reason;
  if (reason) throw new MethodError(`${name} was not fitted: ${reason}`);
  throw new InputError(
    `there is no fit called ${name}; choose from ${offered.map((each) => each.distribution).join(', ')}`,
  );
}
