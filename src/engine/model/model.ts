import type { DataNode, Formula } from '../../net/expression/formula';
import type { Query } from '../../net/query';
import type { RecordType } from '../../net/records/types';
import type { Steps } from '../../net/schedules';
import type { DistributionName, Drops, Id, Memory, Timing } from '../../net/types';
import type { Folding } from '../../net/unfolding/folding';

/** Tokens by place index. Doubles, so that counts are exact up to 2^53. */
export type Marking = Float64Array;

/** A net as numbers and indices, in the document's order. Plain data, so it can be sent to another thread. */
export interface Model {
  places: ModelPlace[];
  transitions: ModelTransition[];
  initial: Marking;
  /** The net's own measures or, when it has none, mean tokens of each place and throughput of each transition. */
  measures: ModelMeasure[];
  queries: Query[];
  /** Absent when there are none. Formulas read them by index. */
  schedules?: ModelSchedule[];
  /** For a coloured net, whose places and transitions here are its colours and bindings. */
  folding?: Folding;
}

export interface ModelSchedule extends Steps {
  id: Id;
  name: string;
}

export interface ModelPlace {
  id: Id;
  name: string;
  /** Infinity when there is none. */
  capacity: number;
  /** Only in the simulator's copy of a model: it holds no tokens, but the present value of a schedule, the time, or data of tokens. */
  slot?: ModelSchedule | 'now' | 'data';
  /** What a slot for data stands for. */
  holds?: DataNode;
  /** Of a place of records, whose number the marking holds. */
  queue?: Queue;
}

export interface Queue {
  record: RecordType;
  /** A key reads the fields of token 0. The least comes first, and of equals the oldest. */
  order: { kind: 'fifo' | 'lifo' | 'random' } | { kind: 'by'; key: Formula };
  /** Oldest first. Their counts are constants. */
  initial: NewTokens[];
}

/** Records that are put into a place. All is read before the firing. */
export interface NewTokens {
  place: number;
  count: Formula;
  /** The record variable whose token is passed on, changed or not. */
  from?: number;
  /** Taken in turn for each token. One with unsound arguments is NaN, which is a fault only if a value then is. */
  draws: Draw[];
  /** By slot of the record. */
  values: Formula[];
}

export type Draw = Pick<Delay, 'distribution' | 'arguments'>;

/** It stands for a token of its own from the place. The skeleton's arcs count that token too. */
export interface RecordVariable {
  /** Empty where the arc has a number in place of variables. */
  name: string;
  place: number;
  /** Of a read arc: the token keeps its position, and the clocks that it has. */
  stays: boolean;
}

export interface ModelTransition {
  id: Id;
  name: string;
  kind: Timing['kind'];
  /** 0 for a timed transition, and so for one of a calendar. */
  priority: number;
  /** The rate of one server, or an immediate transition's weight, or 1 under a general delay or a calendar. */
  rate: Formula;
  /** 1 for an immediate transition. */
  servers: Formula;
  delay?: Delay;
  calendar?: Calendar;
  /** The transitions whose clocks a firing discards. All have general delays. Absent when there are none. */
  restarts?: number[];
  guard?: Formula;
  /** One arc a place, read and reset arcs included, and none of constant weight 0. */
  inputs: ModelArc[];
  inhibitors: ModelArc[];
  /** In the order of their arcs, by which bindings rank. Absent when there are none. */
  binds?: RecordVariable[];
  /** The places of records that a reset arc empties. Absent when there are none. */
  clears?: number[];
  /** Only where it has record variables. */
  preempts?: true;
  /** It is timed by counts, as if it had no variables, and takes its tokens only as it fires, from that end of their queues. */
  late?: 'first' | 'last' | 'random';
  /** At least one. */
  bags: Bag[];
}

export interface Delay {
  distribution: DistributionName;
  /** Read on the marking, except that an `expoly` density is read on `[x]`. */
  arguments: Formula[];
  memory: Memory;
  drops?: Drops;
  /** At which its clocks run. Absent for 1. */
  speed?: Formula;
  /** How long each new clock has run already. Absent for 0. */
  aged?: Formula;
}

/** Its turns are at `first`, and at each period after that. */
export interface Calendar {
  period: number;
  first: number;
  /** Whether a missed turn is kept. */
  waits: boolean;
  /** It only orders turns that fall together. */
  priority: number;
}

export interface ModelArc {
  place: number;
  weight: Formula;
}

export interface Bag {
  share: Formula;
  /** One arc a place. */
  outputs: ModelArc[];
  /** What the output arcs put into places of records, in their order. Absent when there is nothing. */
  made?: NewTokens[];
}

export interface ModelMeasure {
  name: string;
  /** Its variables index the model's queries. */
  formula: Formula;
  /** False for a default measure. */
  written: boolean;
}
