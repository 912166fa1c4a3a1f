import { rowStarts } from '../../graph/arrays';
import { listsOf, type Lists } from '../dependencies';

/** Who is to hear of a change in each shared variable. A transition that lacks an input of its own need not. */
export class Watchers {
  /** Those of variable `v` are `count[v]` entries of `transitions`, from `start[v]` on, in no fixed order. */
  readonly start: Int32Array;
  readonly count: Int32Array;
  readonly transitions: Int32Array;
  private readonly watched: Lists;
  /** By entry of `watched`: where it stands in `transitions`; and the other way round. */
  private readonly position: Int32Array;
  private readonly entry: Int32Array;

  /** By transition: the variables that it watches while awake. */
  constructor(watched: number[][], variables: number) {
    this.watched = listsOf(watched);
    const { items } = this.watched;
    const most = Array<number>(variables).fill(0);
    for (const variable of items) most[variable]++;
    this.start = rowStarts(most);
    this.count = new Int32Array(variables);
    this.transitions = new Int32Array(items.length);
    this.position = new Int32Array(items.length);
    this.entry = new Int32Array(items.length);
  }

  wake(t: number): void {
    const { start, items } = this.watched;
    for (let k = start[t]; k < start[t + 1]; k++) {
      const at = this.start[items[k]] + this.count[items[k]]++;
      this.transitions[at] = t;
      this.entry[at] = k;
      this.position[k] = at;
    }
  }

  sleep(t: number): void {
    const { start, items } = this.watched;
    for (let k = start[t]; k < start[t + 1]; k++) {
      const at = this.position[k];
      const last = this.start[items[k]] + --this.count[items[k]];
      this.transitions[at] = this.transitions[last];
      this.entry[at] = this.entry[last];
      this.position[this.entry[at]] = at;
    }
  }
}
