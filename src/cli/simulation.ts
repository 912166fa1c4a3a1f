import { Option, type Command } from 'commander';
import { RARE_METHODS } from '../engine/simulation/rare/types';
import { DEFAULTS, ESTIMATORS, STOPPING_RULES } from '../engine/simulation/types';
import { nonNegativeNumber, numberWhere, positiveNumber, repeated, wholeNumber } from './arguments';

// What the commands that simulate have in common.

const share = numberWhere((value) => value > 0 && value < 1, 'between 0 and 1, such as 0.95');

export function withSamplingOptions(command: Command, relError: number | 'none' = DEFAULTS.relError): Command {
  return command
    .option('--seed <number>', `(default: ${DEFAULTS.seed})`, wholeNumber(0))
    .option('--confidence <level>', `(default: ${DEFAULTS.confidence})`, share)
    .option(
      '--rel-error <share>',
      `half-width to reach, as a share of the value (default: ${relError})`,
      positiveNumber,
    )
    .option('--abs-error <number>', 'a half-width this small is enough too', nonNegativeNumber)
    .option('--max-firings <count>', 'limit on firings (default: a billion)', wholeNumber(1))
    .option('--max-seconds <number>', 'limit on real time', positiveNumber);
}

const NOT_WITH_RARE = [
  'minFirings',
  'tolerance',
  'markings',
  'watch',
  'probabilityOf',
  'estimator',
  'method',
  'warmup',
  'start',
  'holding',
  'maxTime',
];

export const choice = (flags: string, description: string, values: readonly string[]): Option =>
  new Option(flags, description).choices(values);

/** All the options of `simulate` but `--method`, which an experiment shares with `solve`. */
export function withSimulationOptions(command: Command): Command {
  return withSamplingOptions(command)
    .option('--time <T>', 'measures at this time, and not in the long run', nonNegativeNumber)
    .option('--replications <count>', 'independent runs', wholeNumber(1))
    .option('--max-time <T>', 'limit on the model time of a long-run replication', positiveNumber)
    .optionsGroup('Stopping:')
    .addOption(choice('--stop <rule>', `when to stop (default: ${DEFAULTS.stop})`, STOPPING_RULES))
    .option('--min-firings <count>', 'precision: least firings of each transition', wholeNumber(0))
    .option('--firings <count>', 'firings: how many, over all replications', wholeNumber(1))
    .optionsGroup('Product form:')
    .option('--tolerance <number>', "the criterion's tolerance (default: from a pilot run)", positiveNumber)
    .option('--markings <K>', `markings for the pilot walk to pick (default: ${DEFAULTS.markings})`, wholeNumber(0))
    .option('--watch <marking>', 'a marking to watch too, like "3 p1 + 7 p2" or p1=3,p2=7 (repeatable)', repeated)
    .addOption(choice('--estimator <name>', `(default: ${DEFAULTS.estimator})`, ESTIMATORS))
    .option('--probability-of <marking>', 'its probability, through the estimate of G (repeatable)', repeated)
    .optionsGroup('Long run:')
    .option('--warmup <firings>', 'firings to drop from each replication (default: by MSER)', wholeNumber(0))
    .addOption(choice('--start <from>', 'stationary: from exact samples, with no warm-up', ['initial', 'stationary']))
    .addOption(choice('--controls <switch>', 'control variates (default: on)', ['on', 'off']))
    .addOption(choice('--holding <times>', 'holding times (default: expected)', ['expected', 'sampled']))
    .optionsGroup('Rare events:')
    .addOption(new Option('--rare', 'steer runs towards rare events').conflicts(NOT_WITH_RARE))
    .addOption(choice('--rare-method <name>', '(default: auto)', RARE_METHODS))
    .option('--importance <EXPR>', 'grows as the marking nears the event (default: from the measure)');
}
