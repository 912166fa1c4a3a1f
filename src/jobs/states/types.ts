import type { Behaviour } from '../../engine/states/behaviour';
import type { NamedFiring, Witness } from '../../engine/states/witness';
import type { Net } from '../../net/types';
import type { Folding } from '../../net/unfolding/folding';
import type { SearchOptions, StatesOptions } from '../../options/states';

export type StatesMethod = NonNullable<SearchOptions['method']>;
export type SearchInput = SearchOptions & { net: Net };
export type StatesInput = SearchInput & Pick<StatesOptions, 'behaviour'>;

export type StatesProgress = { stage: 'listing'; found: number } | { stage: 'diagram' | 'behaviour' | 'coverability' };

export interface Provenance {
  seconds: number;
  netVersion: string;
}

export type Counts = Totals & (Behaviour | Partial<Record<keyof Behaviour, undefined>>);

interface Totals {
  method: 'explicit' | 'symbolic';
  bounded: true;
  /** Tangible and vanishing. */
  states: string;
  tangible: string;
  /** Pairs of a marking and a transition that it enables. */
  edges: string;
  deadMarkings: string;
  deadlock: boolean;
  safe: boolean;
  maxTokensPlace: number;
  /** A decimal string beyond 2^53. */
  maxTokensMarking: number | string;
  bounds: Record<string, number>;
  /** Some dead markings, without their empty places. */
  deadExamples: Record<string, number>[];
  warnings: string[];
}

/** What can be said of a net with infinitely many markings. Null stands for "not known". */
export interface Unbounded {
  method: 'coverability';
  bounded: false;
  safe: false;
  reason: string;
  unboundedPlaces: string[];
  bounds: Record<string, number | null>;
  deadlock: boolean | null;
  live: false | null;
  quasiLive: boolean | null;
  stableMarking: boolean | null;
  coverabilityNodes: number;
  /** After `prefix`, `loop` can be repeated without end, and each round adds tokens. */
  pump: { prefix: NamedFiring[]; loop: NamedFiring[] };
  witnesses: { dead: Witness[] };
  warnings: string[];
}

export interface Origins {
  /** For a coloured net: where the unfolded names come from. */
  origins?: Folding;
}

export type StatesResult = (Counts | Unbounded) & Provenance & Origins;
