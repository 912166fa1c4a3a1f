import type { Marking } from '../model/model';
import { compare, type Row } from './rows';

/** Counts the markings that are images of one another. */
export class OrbitSizes {
  private readonly factorials = [1n];

  /** The ways to give named members their states, when so many have each state and each stands for so many. */
  ofCounts(states: [members: number, images: bigint][]): bigint {
    let [members, above, below] = [0, 1n, 1n];
    const most = states.reduce((best, [count]) => Math.max(best, count), 0);
    for (const [count, images] of states) {
      members += count;
      if (count > 1) below *= this.factorial(count);
      if (images > 1n) above *= images ** BigInt(count);
    }
    return most === members ? above : (above * this.factorial(members)) / below;
  }

  /** Of a marking that has been arranged. */
  ofRow({ members, inner }: Row, marking: Marking): bigint {
    const states: [number, bigint][] = [];
    for (const [at, member] of members.entries()) {
      if (at > 0 && compare(members[at - 1], member, marking) === 0) states[states.length - 1][0]++;
      else states.push([1, inner ? inner.image.order / inner.image.choose(marking, member.places) : 1n]);
    }
    return this.ofCounts(states);
  }

  /** The number of symmetries. */
  order(rows: Row[]): bigint {
    return rows.reduce(
      (product, { members: { length }, inner }) =>
        product * this.factorial(length) * (inner?.image.order ?? 1n) ** BigInt(length),
      1n,
    );
  }

  private factorial(count: number): bigint {
    const known = this.factorials;
    while (known.length <= count) known.push(known[known.length - 1] * BigInt(known.length));
    return known[count];
  }
}
