import { remembered } from '../../net/groups';
import type { Marking } from '../model/model';
import { compare, type Row } from './rows';

/** Counts the markings that are images of one another. */
export class OrbitSizes {
  private readonly binomials = new Map<number, bigint[]>();

  /** The ways to give named members their states, when so many have each state and each stands for so many. */
  ofCounts(states: [members: number, images: bigint][]): bigint {
    let [members, ways] = [0, 1n];
    for (const [count, images] of states) {
      if (count === 0) continue;
      members += count;
      if (members > count) ways *= this.binomial(members, Math.min(count, members - count));
      if (images > 1n) ways *= images ** BigInt(count);
    }
    return ways;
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

  private binomial(all: number, some: number): bigint {
    const row = remembered(this.binomials, all, () => [1n]);
    for (let k = row.length; k <= some; k++) row.push((row[k - 1] * BigInt(all - k + 1)) / BigInt(k));
    return row[some];
  }
}

/** The number of symmetries. */
export function orderOf(rows: Row[]): bigint {
  let order = 1n;
  for (const { members, inner } of rows) {
    for (let count = 1; count <= members.length; count++) order *= BigInt(count) * (inner?.image.order ?? 1n);
  }
  return order;
}
