import { constant, type Formula } from '../../../net/expression/formula';
import { groupBy } from '../../../net/groups';
import type { Marking } from '../../model/model';
import { arcsOf, markingArguments } from '../../model/tables';
import type { Probe } from '../run';
import { copyArena } from './arena';
import type { Store } from './store';
import type { Renewer, Totals } from './totals';

/** The moments at which totals over tokens are added up for readers that know nothing of them. */
export class Readings {
  /** By transition: for its shares, its arcs and the probe; and for its delay. */
  readonly beforeFiring: Renewer[];
  readonly beforeDraw: Renewer[];
  /** All that last from one firing to the next. */
  readonly renew: Renewer;
  /** Those that read the time, and no token but their own. */
  private readonly renewTimed: Renewer;
  /** The slots that mean something only while a formula is read. */
  private readonly scratch: number[];
  private readonly addsUpAtTurns: boolean;

  constructor(
    private readonly store: Store,
    totals: Totals,
    { impulses = [], tallies = [] }: Probe,
  ) {
    const { model, reads } = store;
    const { places, transitions } = model;
    const samples = groupBy(
      [...impulses, ...tallies.flatMap(({ firings }) => firings)],
      ({ transition }) => transition,
    );
    const recordedAt = (t: number): Formula[] =>
      (samples.get(t) ?? []).flatMap((each) => ('weight' in each ? [each.value, each.weight] : [each.value]));
    this.beforeFiring = transitions.map((transition, t) => {
      const own = [...transition.bags.map(({ share }) => share), ...arcsOf(transition).map(({ weight }) => weight)];
      return totals.renewer(reads.asked([...recordedAt(t), ...own]));
    });
    this.beforeDraw = transitions.map(({ delay }) =>
      totals.renewer(reads.asked([...markingArguments(delay), delay?.aged ?? constant(0)])),
    );
    const lasting = reads.totals.filter(({ upkeep }) => upkeep !== 'asked');
    const timed = reads.totals.filter(
      ({ upkeep, token, body }) => upkeep === 'asked' && token === -1 && reads.bound(body).length === 0,
    );
    this.renew = totals.renewer(lasting);
    this.renewTimed = totals.renewer(timed);
    const shown = new Set([...lasting, ...timed].map(({ slot }) => slot));
    this.scratch = [...places.keys()].filter((slot) => places[slot].holds && !shown.has(slot));
    this.addsUpAtTurns = transitions.some(({ calendar }, t) => calendar && reads.asked(recordedAt(t)).length > 0);
  }

  /** For a marking whose schedules are not the run's. */
  readonly renewIn = (marking: Marking): void => this.store.supposing(marking, () => this.renew?.());

  /** Before a run is handed back: its totals are those of its time, and no slot keeps what happened to be read last. */
  leave(marking: Marking): void {
    this.store.marking = marking;
    this.renewTimed?.();
    for (const slot of this.scratch) marking[slot] = 0;
  }

  /** The marking at a date is about to be kept, for measures at its turns. */
  keepBefore(): void {
    const { arena } = this.store;
    this.renew?.();
    if (this.addsUpAtTurns) arena.before = copyArena({ ...arena, before: undefined });
  }

  /** That marking, with the fields of the binding that fires now. */
  atTurn(t: number, before: Marking): Marking {
    const { store } = this;
    const { arena, marking } = store;
    const mixed = before.slice();
    for (const slot of this.scratch) mixed[slot] = marking[slot];
    store.arena = arena.before ?? arena;
    store.supposing(mixed, () => this.beforeFiring[t]?.());
    store.arena = arena;
    return mixed;
  }
}
