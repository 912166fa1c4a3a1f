import { constantOf } from '../../net/expression/formula';
import { quoteName } from '../../net/expression/tokens';
import type { Drops } from '../../net/types';
import { holdersOf } from '../graph/sets';
import { boundsOf, dropsOf } from './drops';
import type { Model, ModelTransition, RecordVariable } from './model';
import { changesOf, hasFixedArcs } from './tables';

/** The same clocks go in the plain net, given this rule for them; or else why they do not. */
export type Verdict = { drops?: Drops } | { why: string };

/**
 * A clock of a general delay belongs to a token in a net of records, and to its transition in a plain net. This finds
 * where that comes to the same, in a net whose transitions read no field. Exponential clocks have nothing to lose.
 */
export class TokenClocks {
  /** By place: the transitions that take a token out of it, also to put it back. */
  private readonly takers: number[][];
  private bounds?: number[];
  private dropped?: Drops[][];

  constructor(private readonly model: Model) {
    this.takers = holdersOf(model.transitions, model.places.length, (each) => [
      ...new Set(each.inputs.flatMap(({ place }) => (this.takesFrom(each, place) ? place : []))),
    ]);
  }

  verdictOn(t: number): Verdict {
    const transition = this.model.transitions[t];
    const { delay, binds, preempts } = transition;
    if (!delay || !binds || delay.memory === 'resample') return {};
    const places = [...new Set(binds.map(({ place }) => place))];
    const hasChoice = (place: number): boolean => this.most(place) > boundFrom(binds, place);
    const rivals = places.flatMap((place) => this.rivalsAt(place, t).map((u) => ({ place, u })));
    // Without a choice in the place a rival's firing disables it, unless the token comes straight back.
    const rival = rivals.find(({ place, u }) => hasChoice(place) || delay.memory === 'age' || this.refills(u, place));
    if (rival) {
      if (this.losesOldest(t)) return { drops: 'oldest' };
      const [other, place] = [this.model.transitions[rival.u], this.model.places[rival.place]];
      return { why: `its clock is lost when ${quoteName(other.name)} takes its token from ${quoteName(place.name)}` };
    }
    if (!places.some(hasChoice)) return {};
    const isAlone = constantOf(transition.servers) === 1;
    const unordered = places.find((place) => !this.isFifo(place));
    const isInTurn = unordered === undefined && (isAlone || !binds.some(({ stays }) => stays));
    const order = `the order of ${quoteName(this.model.places[unordered ?? places[0]].name)}`;
    if (preempts && !isInTurn && !this.timesEvery(transition)) return { why: `it preempts by ${order}` };
    if ((this.dropped ??= dropsOf(this.model))[t].length > 0)
      return isInTurn && delay.memory === 'enabling' && (delay.drops ?? 'newest') === 'newest'
        ? { drops: 'newest' }
        : { why: `which of its clocks is interrupted depends on ${order}` };
    const resumesAnother = delay.memory === 'age' && !isInTurn && !this.timesEvery(transition) && this.mayStop(t);
    return resumesAnother ? { why: `which interrupted delay goes on depends on ${order}` } : {};
  }

  /** Every token has a clock, and whatever else takes one takes the oldest, as in a plain net. */
  private losesOldest(t: number): boolean {
    const transition = this.model.transitions[t];
    const { delay, inputs, binds = [] } = transition;
    const [{ place }] = inputs;
    if (!this.timesEvery(transition) || binds[0].stays || !this.isFifo(place)) return false;
    if (delay?.memory !== 'enabling' || (delay.drops ?? 'oldest') !== 'oldest') return false;
    return this.rivalsAt(place, t).every((u) => {
      const { servers, binds: own = [] } = this.model.transitions[u];
      const reads = own.some((each) => each.place === place && each.stays);
      return constantOf(servers) === 1 && !reads && !this.refills(u, place);
    });
  }

  private timesEvery({ servers, inputs, binds = [] }: ModelTransition): boolean {
    return inputs.length === 1 && binds.length === 1 && (constantOf(servers) ?? 0) >= this.most(inputs[0].place);
  }

  /** Whether it can lose concession other than by its own firing. */
  private mayStop(t: number): boolean {
    const { guard, inhibitors, servers, inputs, bags } = this.model.transitions[t];
    return (
      guard !== undefined ||
      inhibitors.length > 0 ||
      servers.kind !== 'constant' ||
      inputs.some(({ place, weight }) => weight.kind !== 'constant' || this.rivalsAt(place, t).length > 0) ||
      bags.some(
        ({ share, outputs }) =>
          share.kind !== 'constant' || outputs.some(({ place }) => this.model.places[place].capacity < Infinity),
      )
    );
  }

  private takesFrom(transition: ModelTransition, place: number): boolean {
    const { binds = [], clears = [], bags } = transition;
    if (this.model.places[place].queue)
      return clears.includes(place) || binds.some((each) => each.place === place && !each.stays);
    const lowers = (bag: (typeof bags)[0]): boolean =>
      changesOf(transition, bag).some((change) => change.place === place && change.delta < 0);
    return !hasFixedArcs(transition) || bags.some(lowers);
  }

  private refills(u: number, place: number): boolean {
    return this.model.transitions[u].bags.some(({ made = [] }) => made.some((tokens) => tokens.place === place));
  }

  private rivalsAt(place: number, t: number): number[] {
    return this.takers[place].filter((u) => u !== t);
  }

  private isFifo(place: number): boolean {
    const order = this.model.places[place].queue?.order;
    return order?.kind === 'by' ? order.key.kind === 'constant' : order?.kind === 'fifo';
  }

  private most(place: number): number {
    return (this.bounds ??= boundsOf(this.model))[place];
  }
}

function boundFrom(binds: RecordVariable[], place: number): number {
  return binds.filter((each) => each.place === place).length;
}
