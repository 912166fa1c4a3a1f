import type { Command } from 'commander';
import type { SimulationOptions } from '../engine/simulation/types';
import { ROUTES, type Fallback } from '../generators/queueing/types';
import { wholeNumber } from './arguments';
import { workersOption } from './net-command';
import { choice, withSamplingOptions } from './simulation';
import { outputOption } from './write-net';

// What `queue` and `network` have in common.

export interface QueueingOptions extends Omit<Fallback, 'simulation'>, Omit<SimulationOptions, 'method'> {
  json?: boolean;
  output?: string;
  workers?: number;
}

export function withQueueingOptions(command: Command): Command {
  command
    .option('--json', 'print one JSON object')
    .addOption(outputOption())
    .addOption(choice('--method <name>', 'solve or simulate the net, even where there is a formula', ROUTES))
    .option('--max-states <count>', 'simulate a net with more markings than this (default: 500,000)', wholeNumber(1))
    .optionsGroup('Simulation:')
    .option('--firings <count>', 'its length, unless an error is given (default: 5 million)', wholeNumber(1))
    .addOption(workersOption());
  return withSamplingOptions(command, 'none');
}

export function fallbackOf(options: QueueingOptions): Fallback {
  const { method, maxStates, seed, confidence, relError, absError, firings, maxFirings, maxSeconds } = options;
  return { method, maxStates, simulation: { seed, confidence, relError, absError, firings, maxFirings, maxSeconds } };
}
