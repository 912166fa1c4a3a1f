import { produce } from 'immer';
import { parseSpn } from '../../formats/spn/read';
import { timingOf } from '../../net/timing-clauses';
import type { Id, Net, Timing } from '../../net/types';
import type { FittedDelay } from './types';

function timingFor({ distribution, arguments: written }: FittedDelay, old: Timing): Timing {
  if (distribution === 'exponential') return timingOf({ kind: 'exponential' }, { ...old, rate: written[0] });
  return timingOf({ kind: 'general', distribution, arguments: written }, old);
}

/** Gives the delay to transitions. Their servers, and their policies for clocks, stay. */
export function giveDelay(net: Net, ids: Id[], delay: FittedDelay): Net {
  return produce(net, ({ transitions }) => {
    for (const each of transitions) if (ids.includes(each.id)) each.timing = timingFor(delay, each.timing);
  });
}

/** One server with this delay, and Poisson arrivals that keep it busy half the time. */
export function queueWith(delay: FittedDelay, mean: number): Net {
  const net = parseSpn(`title "Queue with a fitted delay"
param arrival = ${mean > 0 ? Number((0.5 / mean).toPrecision(3)) : 1}
param K = 20
place jobs; capacity K
transition arrive: -> jobs; rate arrival
transition serve: jobs ->
measure mean_jobs = E{#jobs}
measure busy = P{#jobs > 0}
measure throughput = X{serve}`);
  return giveDelay(net, [net.transitions[1].id], delay);
}
