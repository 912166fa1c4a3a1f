import { exactKey } from '../../net/groups';
import type { Model, Queue } from '../model/model';

/** Equal for two models that differ only in their names and measures. */
export function behaviourOf({ places, transitions, schedules = [], initial }: Model): string {
  const elements = [
    ...places.map((place) => ({ ...place, queue: place.queue && unnamedQueue(place.queue) })),
    ...transitions.map((each) => ({ ...each, binds: each.binds?.map(({ place, stays }) => [place, stays]) })),
    ...schedules,
  ];
  return exactKey([elements.map((element) => ({ ...element, id: '', name: '' })), [...initial]]);
}

function unnamedQueue({ record, ...queue }: Queue): object {
  return { ...queue, slots: record.slots.map(({ type }) => (type.kind === 'colour' ? type.set.intervals : type.kind)) };
}
