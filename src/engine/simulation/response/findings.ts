import { constantOf } from '../../../net/expression/formula';
import { listNames } from '../../../net/words';
import type { Model, ModelTransition } from '../../model/model';
import { outcomesOf } from '../../structure/incidence';
import { hasClocks } from '../dependencies';
import { sumOfRows } from '../estimation/sample';
import type { Finding } from '../types';
import type { ResponseLane } from './follower';

/** A branch that was taken less often than this has had no fair part in the intervals. */
const FEWEST = 20;

/** What the replications have not seen enough of. `error` is the relative error that is asked for. */
export function findingsIn(model: Model, lanes: ResponseLane[], error: number): Finding[] {
  const lasting = lanes.every(({ restarts }) => restarts === 0);
  const causes: [Finding['code'], string[], (names: string) => string][] = [
    ['rare-branch', seldomTaken(model, lanes), (names) => `a branch of ${names} was possible but hardly ever taken`],
    [
      'in-phase',
      lasting ? slowClocks(model, lanes, error) : [],
      (names) => `the run covers too few delays of ${names}`,
    ],
    ['depletion', lasting ? runningOut(model, lanes) : [], (names) => `the tokens in ${names} are running out`],
  ];
  return causes
    .filter(([, names]) => names.length > 0)
    .map(([code, names, say]) => ({
      code,
      measures: [],
      message: `${say(listNames(names))}, so the long run may differ`,
    }));
}

function seldomTaken({ transitions }: Model, lanes: ResponseLane[]): string[] {
  const fired = sumOfRows(lanes.map((lane) => lane.fired));
  let first = 0;
  const seldom = transitions.filter((transition, t) => {
    const { bags } = transition;
    const byBag = fired.subarray(first, (first += bags.length));
    const total = byBag.reduce((sum, count) => sum + count, 0);
    // A clock that seldom runs out is a time-out that is seldom needed, or one that `slowClocks` finds.
    if (total < FEWEST) return !hasClocks(transition) && (total > 0 || lanes.some(({ enabled }) => enabled[t] === 1));
    const shares = [...bags.map(({ share }) => constantOf(share) ?? 0), ...mixtureShares(transition)];
    return shares.some((share) => share > 0 && share * total < FEWEST);
  });
  return seldom.map(({ name }) => name);
}

function mixtureShares({ delay }: ModelTransition): number[] {
  if (delay?.distribution !== 'hyperexp') return [];
  return delay.arguments.filter((_, at) => at % 2 === 0).map((share) => constantOf(share) ?? 0);
}

/** Replications of a periodic net are in phase, so the part of a period that is left over biases them all alike. */
function slowClocks({ transitions }: Model, lanes: ResponseLane[], error: number): string[] {
  const slow = lanes.map(({ run: { clocks, time } }) => {
    if (!clocks) return [];
    const { agenda, transition, drawn } = clocks;
    // A long delay that has only just begun is a time-out, which is dropped and drawn again all the time.
    const isSlow = (clock: number): boolean =>
      drawn[clock] > error * time && agenda.now[0] - (agenda.high[clock] - drawn[clock]) > (error * time) / 8;
    return agenda.heap.filter(isSlow).map((clock) => transition[clock]);
  });
  if (slow.filter(({ length }) => length > 0).length < lanes.length / 2) return [];
  return [...new Set(slow.flat())].map((t) => transitions[t].name);
}

function runningOut(model: Model, lanes: ResponseLane[]): string[] {
  const changes = outcomesOf(model).flatMap(({ change, varying }) => [change, ...varying].flatMap((each) => [...each]));
  const refilled = new Set(changes.filter(([, delta]) => delta > 0n).map(([place]) => place));
  const falls = (place: number): boolean =>
    lanes.filter(({ run: { marking } }) => marking[place] > 0 && marking[place] < model.initial[place]).length >
    lanes.length / 2;
  return model.places.filter((_, place) => !refilled.has(place) && falls(place)).map(({ name }) => name);
}
