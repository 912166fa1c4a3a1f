import type { Marking } from '../model/model';
import type { Choice, Firing } from '../simulation/run';

export interface Step extends Firing {
  /** What the player asked for; absent for a random step. */
  choice?: Choice;
  /** In a net with records, whose arcs may read fields: each place that it changed, followed by its new count. */
  counts?: number[];
}

/** `before` is given in a net with records. Arrays are copied, since one that has grown has room to spare, and a game keeps very many. */
export function stepOf(firing: Firing, choice: Choice | undefined, before: Marking | undefined, after: Marking): Step {
  if (!before) return { ...firing, choice };
  const counts: number[] = [];
  for (let place = 0; place < after.length; place++)
    if (after[place] !== before[place]) counts.push(place, after[place]);
  const { transition, bag, time, outOfTurn, skipped } = firing;
  const taken = firing.taken?.map(({ place, id, fields }) => ({ place, id, fields: fields.slice() }));
  const put = firing.put?.map(({ place, id, fields, from }) => ({ place, id, fields: fields.slice(), from }));
  return { transition, bag, time, outOfTurn, skipped, choice, counts: counts.slice(), taken, put };
}
