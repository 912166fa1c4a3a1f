import { withDefaults } from '../../options/schema';
import { CRITERIA, SIMULATE, type SimulationOptions } from '../../options/simulate';
import type { Criterion } from './types';

/** The options with their defaults. */
export type Settings = ReturnType<typeof withDefaults<typeof SIMULATE.options, SimulationOptions>> & {
  criterion?: Criterion;
  /** The user asked for a precision, and did not just get the default one. */
  precisionGiven: boolean;
};

export function settle(input: SimulationOptions): Settings {
  const given: SimulationOptions = Object.fromEntries(Object.entries(input).filter(([key]) => key in SIMULATE.options));
  const settings = withDefaults(SIMULATE.options, given);
  const { stop, maxFirings } = settings;
  return {
    ...settings,
    // A criterion limits each replication, and a number of firings that was asked for needs no other limit.
    maxFirings: stop === 'precision' ? maxFirings : (given.maxFirings ?? Infinity),
    criterion: CRITERIA.find((name) => name === stop),
    precisionGiven: given.relError !== undefined || given.absError !== undefined,
  };
}
