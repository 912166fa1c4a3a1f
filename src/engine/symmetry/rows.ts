import type { Marking } from '../model/model';
import type { Permutation } from './terms';

/** Its places and transitions, by index, in the order in which they match those of the other members. */
export interface Member {
  places: number[];
  transitions: number[];
}

/** Picks one marking of a member from among its symmetric images, the same for them all. */
export interface Image {
  /** The number of symmetries. */
  order: bigint;
  /** Changes the tokens of these places into the chosen image. Gives the number of symmetries that leave it unchanged. */
  choose: (marking: Marking, places: number[]) => bigint;
}

/** Members that may change places in any way without changing the model. One alone has symmetries within it. */
export interface Row {
  members: Member[];
  /** The symmetries within a member. Its generators move the first. */
  inner?: { image: Image; generators: Permutation[] };
}

/** A turn of the whole row and a swap of its first two give every order. Transitions are the nodes from `first` on. */
export function generatorsOf({ members, inner }: Row, first: number): Permutation[] {
  const nodes = members.map((member) => nodesOf(member, first));
  const turn = (some: number[][]): Permutation =>
    new Map(some.flatMap((own, at) => own.map((node, k) => [node, some[(at + 1) % some.length][k]] as const)));
  return [
    ...(nodes.length > 1 ? [turn(nodes)] : []),
    ...(nodes.length > 2 ? [turn(nodes.slice(0, 2))] : []),
    ...(inner?.generators ?? []),
  ];
}

export function nodesOf({ places, transitions }: Member, first: number): number[] {
  return [...places, ...transitions.map((t) => first + t)];
}

/** The row in a marking whose places have these numbers. */
export function renumbered({ members, inner }: Row, numbers: Map<number, number>): Row {
  return {
    members: members.map((each) => ({ ...each, places: each.places.map((at) => numbers.get(at) ?? NaN) })),
    inner,
  };
}

/** Changes a marking into the one that stands for all its images under the symmetries of a row. */
export function arrange({ members, inner }: Row, marking: Marking): void {
  if (inner) for (const { places } of members) inner.image.choose(marking, places);
  // A firing changes few members, so the others are in order.
  for (let next = 1; next < members.length; next++) {
    for (let at = next; at > 0 && compare(members[at - 1], members[at], marking) < 0; at--) {
      const [left, right] = [members[at - 1].places, members[at].places];
      for (let k = 0; k < left.length; k++) {
        const tokens = marking[left[k]];
        marking[left[k]] = marking[right[k]];
        marking[right[k]] = tokens;
      }
    }
  }
}

export function compare({ places: left }: Member, { places: right }: Member, marking: Marking): number {
  for (let k = 0; k < left.length; k++) {
    if (marking[left[k]] !== marking[right[k]]) return marking[left[k]] - marking[right[k]];
  }
  return 0;
}
