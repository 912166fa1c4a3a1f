import type { NetClass } from '../../engine/structure/net-class';
import type { Net } from '../../net/types';
import type { StructureOptions } from '../../options/structure';
import type { Origins } from '../provenance';

/** Exact integers by name. One beyond 2^53 is a decimal string. */
export type Weights = Record<string, number | string>;

/** Weights by column: a transition or, when it has several output bags, one of them, counted from 0. */
export type ColumnWeights = { transition: string; bag?: number; weight: number | string }[];

export type StructureInput = StructureOptions & { net: Net };

export const ENUMERATIONS = ['placeInvariants', 'transitionInvariants', 'siphons', 'traps'] as const;
export type EnumerationName = (typeof ENUMERATIONS)[number];

/** A column of the three matrices, without its zeros. Null is an entry that depends on the marking. */
export interface MatrixColumn {
  transition: string;
  bag?: number;
  input: Record<string, number | null>;
  output: Record<string, number | null>;
  incidence: Record<string, number | null>;
}

export interface Structure extends Origins {
  places: string[];
  matrices: MatrixColumn[];
  netClass: NetClass;
  /** The minimal P-semiflows. */
  placeInvariants: Weights[];
  /** The weighted sum of tokens that each of them keeps. */
  placeInvariantTotals: (number | string)[];
  /** The minimal T-semiflows. A transition's weight is the sum over its bags. */
  transitionInvariants: Weights[];
  /** The same, with each bag on its own. */
  transitionInvariantsByBag: ColumnWeights[];
  placeFlows: Weights[];
  transitionFlows: ColumnWeights[];
  /** Null where no bound is proved. */
  bounds: Record<string, number | null>;
  siphons: string[][];
  /** By siphon: it holds a marked trap, so it can never be emptied. */
  siphonHoldsMarkedTrap: boolean[];
  traps: string[][];
  conflicts: { place: string; transitions: string[] }[];
  extendedConflictSets: string[][];
  confusions: { enabled: string; rival: string; trigger: string }[];
  /** The lists that stopped at their limit or, in a report of progress, are not finished. */
  partial: EnumerationName[];
  /** Where the net's extensions limit what a result means. */
  notes: Partial<
    Record<'netClass' | 'placeInvariants' | 'transitionInvariants' | 'bounds' | 'siphons' | 'conflicts', string>
  >;
}
