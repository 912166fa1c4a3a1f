import { uniform } from '../../stats/random';
import type { Join } from './join';
import { anyNode, COUNT, FIRST, isBefore, membersOf, NEXT, weightedNode } from './lines';
import type { Step } from './steps';
import type { Store } from './store';

/** A random token is drawn so many times before all are gone through. Either way each that will do is as likely. */
const QUICK_DRAWS = 4;

// What came of trying a token.
const UNFIT = 0;
const DEAD_END = 1;
const FOUND = 2;

/** Finds the best binding of a transition among the tokens in its indexes. */
export class Search {
  /** By variable: the token. */
  readonly picks: Int32Array;
  /** By leader of a join: the group. */
  private readonly groups: Int32Array;
  private visit: (() => boolean) | undefined;

  /** `fits` is the last test of a binding, and `undefinedKey` throws. */
  constructor(
    private readonly store: Store,
    readonly steps: Step[],
    private readonly fits: (() => boolean) | undefined,
    private readonly undefinedKey: () => never,
  ) {
    this.picks = new Int32Array(steps.length);
    this.groups = new Int32Array(steps.length);
    this.visit = undefined;
  }

  /** True if there is one, which is then in `picks`. */
  find(): boolean {
    const { steps } = this;
    const { ints } = this.store.arena;
    for (let v = 0; v < steps.length; v++) {
      const { index, needs, leader } = steps[v];
      if (index.join ? leader === v && ints[index.join.groups.ready + COUNT] === 0 : ints[index.line + COUNT] < needs)
        return false;
    }
    return this.from(0);
  }

  /** Shows each binding in `picks` until `visit` gives true. It draws nothing. A join goes through one group at a time. */
  each(visit: () => boolean): boolean {
    this.visit = visit;
    try {
      return this.find();
    } finally {
      this.visit = undefined;
    }
  }

  private from(v: number): boolean {
    const { steps, store } = this;
    if (v === steps.length) return (this.fits?.() ?? true) && (this.visit?.() ?? true);
    const { index, leader, lookup } = steps[v];
    if (!index.join) return this.among(v, index.line);
    const { groups } = index.join;
    if (leader === v) return steps[v].random && !this.visit ? this.inAnyGroup(v, groups) : this.inBestGroup(v, groups);
    if (leader >= 0) return this.among(v, this.groups[leader] + index.line);
    for (let k = 0; k < lookup.length; k++)
      if (Number.isNaN((groups.key[k] = lookup[k](store.marking)))) this.undefinedKey();
    const group = groups.find(store.arena);
    return group !== 0 && this.among(v, group + index.line);
  }

  private among(v: number, line: number): boolean {
    const { index, random, follows, tries } = this.steps[v];
    if (random && !this.visit) return this.amongAny(v, line);
    const { ints } = this.store.arena;
    let left = this.visit ? Infinity : tries;
    let node = ints[follows ? this.picks[v - 1] + index.offset + NEXT : line + FIRST];
    for (; node !== 0; node = ints[node + NEXT]) {
      const outcome = this.attempt(v, node - index.offset);
      if (outcome === FOUND) return true;
      if (outcome === DEAD_END && --left === 0) break;
    }
    return false;
  }

  private attempt(v: number, token: number): number {
    const { picks, store } = this;
    const { rivals, fields, test } = this.steps[v];
    for (let k = 0; k < rivals.length; k++) if (picks[rivals[k]] === token) return UNFIT;
    picks[v] = token;
    store.load(token, fields);
    // An undefined test passes, and is a fault if nothing else rules the binding out.
    if (test?.(store.marking) === 0) return UNFIT;
    return this.from(v + 1) ? FOUND : DEAD_END;
  }

  /** A later group may hold a better token than the first that would do. */
  private inBestGroup(v: number, { ready, readyNode }: Join): boolean {
    const { picks, groups, store } = this;
    const { ints, reals } = store.arena;
    let best: Int32Array | undefined;
    for (let node = ints[ready + FIRST]; node !== 0; node = ints[node + NEXT]) {
      groups[v] = node - readyNode;
      if (this.among(v, groups[v] + this.steps[v].index.line) && !(best && isBefore(reals, best[v], picks[v]))) {
        if (this.visit || ints[node + NEXT] === 0 || isBefore(reals, picks[v], ints[node + NEXT])) return true;
        best = picks.slice();
      }
      if (best && (ints[node + NEXT] === 0 || isBefore(reals, best[v], ints[node + NEXT]))) break;
    }
    if (!best) return false;
    picks.set(best);
    for (const [u, { fields }] of this.steps.entries()) store.load(picks[u], fields);
    return true;
  }

  private amongAny(v: number, line: number): boolean {
    const { arena, random } = this.store;
    const { offset } = this.steps[v].index;
    for (let draws = arena.ints[line + COUNT] > 1 ? QUICK_DRAWS : 0; draws > 0; draws--) {
      const outcome = this.attempt(v, anyNode(arena, line, uniform(random)) - offset);
      if (outcome === FOUND) return true;
      if (outcome === DEAD_END && this.steps[v].tries === 1) return false;
    }
    return this.inRandomOrder(membersOf(arena, line, offset), (token) => this.attempt(v, token) === FOUND);
  }

  private inAnyGroup(v: number, { ready, readyNode }: Join): boolean {
    const { arena, random } = this.store;
    const { line, offset } = this.steps[v].index;
    const works = (group: number, token: number): boolean => {
      this.groups[v] = group;
      return this.attempt(v, token) === FOUND;
    };
    for (let draws = 0; draws < QUICK_DRAWS; draws++) {
      const group = weightedNode(arena, ready, uniform(random)) - readyNode;
      if (works(group, anyNode(arena, group + line, uniform(random)) - offset)) return true;
    }
    const all = membersOf(arena, ready, readyNode).flatMap((group) =>
      membersOf(arena, group + line, offset).map((token) => [group, token]),
    );
    return this.inRandomOrder(all, ([group, token]) => works(group, token));
  }

  private inRandomOrder<Item>(items: Item[], works: (item: Item) => boolean): boolean {
    for (let left = items.length; left > 0; left--) {
      const at = left === 1 ? 0 : Math.floor(uniform(this.store.random) * left);
      if (works(items[at])) return true;
      items[at] = items[left - 1];
    }
    return false;
  }
}
