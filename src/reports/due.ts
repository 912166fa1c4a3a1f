import type { Due } from '../engine/game/due';
import type { Model } from '../engine/model/model';
import { nodeId } from '../net/instances';
import { formatNumber } from '../net/numbers';
import { roundedCell } from './cells';
import { table, type Table } from './report';

/** What lies ahead of a token game. */
export function dueTable({ transitions }: Model, due: Due[], nameOf = (t: number) => transitions[t].name): Table {
  const rows = due.map((each) => ({
    ids: each.kind === 'step' ? [] : [nodeId(transitions[each.transition].id)],
    cells: [
      each.kind === 'step' ? each.name : nameOf(each.transition),
      each.time < Infinity ? roundedCell(each.time, 6) : null,
      stateOf(each),
    ],
  }));
  return table('Due next', ['Due', 'At', 'State'], rows);
}

function stateOf(due: Due): string {
  switch (due.kind) {
    case 'step':
      return `is ${formatNumber(due.value)}, ${due.next === undefined ? 'for good' : `then ${formatNumber(due.next)}`}`;
    case 'turn':
      return `${due.kept ? 'a missed turn waits' : 'its turn'}${due.concession ? '' : '; no concession now'}`;
    case 'clock': {
      const speed = due.speed === 0 ? 'standing still' : `speed ${formatNumber(due.speed, 4)}`;
      return `age ${formatNumber(due.age, 4)}, ${formatNumber(due.left, 4)} left, ${speed}`;
    }
  }
}

export function skipsHeading(time: number | undefined): string {
  return `Skipped turns ${time === undefined ? 'per unit of time' : 'so far'}`;
}
