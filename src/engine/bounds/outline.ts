import type { Formula } from '../../net/expression/formula';
import type { Id } from '../../net/types';
import type { ModelTransition } from '../model/model';

/**
 * What the bounds need to know of a net. A place or transition may stand for `size` instances that a symmetry of the
 * net exchanges; tokens, firings and changes are then totals over them. In a plain net every size is 1.
 */
export interface Outline {
  places: OutlinePlace[];
  transitions: OutlineTransition[];
  /** What each `#place` of an expression adds up, and the most that it can be in a tangible marking. */
  totals: { id: Id; text: string; places: number[]; most: number }[];
  /** What each `X{transition}` adds up. */
  throughputs: number[][];
  /** Whether two transitions are proved never to have concession together. */
  exclusive: (a: number, b: number) => boolean;
  /** The same net, outlined so that one instance of this place stands alone, if that can be done. */
  singleOut?: (place: number) => Promise<{ outline: Outline; place: number } | undefined>;
}

export interface OutlinePlace {
  id: Id;
  name: string;
  /** As it stands after `#`. */
  text: string;
  size: number;
  initial: number;
  /** For one instance. Infinity where nothing is proved. */
  most: number;
}

export interface OutlineTransition extends Pick<
  ModelTransition,
  'id' | 'name' | 'kind' | 'priority' | 'rate' | 'servers' | 'delay'
> {
  text: string;
  size: number;
  /** What one instance needs for concession: token ranges, and expressions that must not be 0. */
  demands: Demand[];
  conditions: Formula[];
  /** Whether the weight of an input arc depends on the marking. */
  varyingInputs: boolean;
  outcomes: { share: Formula; change: Change; varying: Change[] }[];
  /** For a general delay: whether it is proved that no running clock is ever interrupted. */
  persistent: boolean;
}

export interface Demand {
  place: number;
  /** The weight of the input arc, or 0. */
  least: number;
  most: number;
  /** Of a place with several instances: which of them, and how many if that text stands for more than one. */
  instance?: { text: string; copies: number };
}

export type Change = Map<number, number>;

export function placesTaken({ demands }: OutlineTransition): number[] {
  return demands.flatMap(({ place, least }) => (least > 0 ? [place] : []));
}
