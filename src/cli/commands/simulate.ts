import type { Command } from 'commander';
import type { RareOptions } from '../../engine/simulation/rare/types';
import { CRITERIA, DEFAULTS, METHODS, type SimulationOptions } from '../../engine/simulation/types';
import { describeProgress, simulationReport } from '../../reports/simulation';
import { InputError } from '../../net/errors';
import { loadNet } from '../load';
import { netCommand, queueOption, type NetOptions } from '../net-command';
import { printReport, printWarning } from '../output';
import { run } from '../run';
import { choice, withSimulationOptions } from '../simulation';

interface Options extends NetOptions, Omit<SimulationOptions, 'controls'>, RareOptions {
  controls?: 'on' | 'off';
  rare?: true;
}

export function register(program: Command): void {
  const command = netCommand(program, 'simulate', 'estimate measures by simulation, with confidence intervals')
    .addOption(queueOption())
    .addOption(choice('--method <name>', `long run: where intervals come from (default: ${DEFAULTS.method})`, METHODS));
  withSimulationOptions(command).action(simulate);
}

async function simulate(
  file: string,
  { json, set, measure, def, dialect, workers, queue, rare, controls, ...options }: Options,
): Promise<void> {
  if (!rare && (options.importance ?? options.rareMethod) !== undefined) {
    throw new InputError('--importance and --rare-method go with --rare');
  }
  warnOfIdleOptions(options);
  const net = await loadNet(file, { set, measure, def, dialect, net: options.net });
  const input = { ...options, net, controls: controls && controls === 'on' };
  const result = await run(rare ? 'simulateRare' : 'simulate', input, { workers, queue, json }, describeProgress);
  printReport({ json }, result, simulationReport(result, { net, confidence: result.confidence }));
}

function warnOfIdleOptions(options: Omit<SimulationOptions, 'controls'>): void {
  const { stop, firings, probabilityOf } = options;
  if (firings !== undefined && stop !== undefined && stop !== 'firings') {
    printWarning(`--firings has no effect with --stop ${stop}; for a limit, give --max-firings`);
  }
  if (CRITERIA.some((criterion) => criterion === stop)) return;
  for (const name of ['tolerance', 'estimator', ...(probabilityOf ? [] : (['markings', 'watch'] as const))] as const) {
    if (options[name] !== undefined) printWarning(`--${name} has no effect without a criterion, such as --stop matrix`);
  }
}
