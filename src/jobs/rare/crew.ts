import type { Model } from '../../engine/model/model';
import { withoutFolding } from '../../engine/model/totals';
import { roundWorker, type RoundCrew, type RoundDone } from '../../engine/simulation/rare/rounds';
import type { JobContext } from '../../runtime/context';
import type { Thread } from '../../runtime/threads';

/** Firings. A smaller round is over before another thread could help. */
const WORTH_SHARING = 500_000;

/** Shares each round's lanes among the job's own thread and the others. Who extends a lane makes no difference to it. */
export function roundCrew(model: Model, context: Pick<JobContext, 'threads' | 'openThread'>): RoundCrew {
  const work = roundWorker(model);
  let helpers: Thread[] | undefined;
  return async (round, lanes) => {
    if (round.expected < WORTH_SHARING) return work(round, lanes);
    if (!helpers) {
      helpers = Array.from({ length: Math.min(context.threads, lanes.length) - 1 }, () => context.openThread());
      await Promise.all(helpers.map(({ tasks }) => tasks.takeRareModel(withoutFolding(model))));
    }
    const hands = helpers.length + 1;
    const share = (hand: number): typeof lanes =>
      lanes.slice(Math.floor((hand * lanes.length) / hands), Math.floor(((hand + 1) * lanes.length) / hands));
    const away = helpers.map(({ tasks }, hand) => tasks.doRareRound(round, share(hand + 1)));
    // In the order of the lanes, so that the same error is reported however they were shared.
    const outcomes = await Promise.allSettled([Promise.resolve().then(() => work(round, share(0))), ...away]);
    const done = outcomes.map((outcome): RoundDone => {
      if (outcome.status === 'rejected') throw outcome.reason;
      return outcome.value;
    });
    return { lanes: done.flatMap((each) => each.lanes), firings: done.reduce((sum, each) => sum + each.firings, 0) };
  };
}
