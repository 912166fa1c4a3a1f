import { MethodError } from '../../../net/errors';
import { BiasedCycles } from './biased-cycles';
import { Overrun, type RareLane, type RareOrder } from './experiment';
import { Restart } from './restart';

/** Adds a whole round to a lane. */
export function rareWorker({ model, experiment }: RareOrder): (lane: RareLane) => void {
  const sampler =
    experiment.method === 'biasing' ? new BiasedCycles(model, experiment) : new Restart(model, experiment);
  return (lane) => {
    try {
      lane.firings += sampler.extend(lane);
      lane.busy = false;
    } catch (error) {
      if (!(error instanceof Overrun)) throw error;
      throw new MethodError(
        "paths that neared its event did not come back to the net's usual markings; use the exact solver, or give an importance function",
      );
    }
  };
}
