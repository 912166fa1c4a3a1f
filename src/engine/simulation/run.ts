import type { Formula } from '../../net/expression/formula';
import type { Marking, Model } from '../model/model';
import type { Stream } from '../stats/random';
import type { Sketch } from './estimation/sketch';
import { copyClocks, type ClockState } from './general/clock-state';
import { setSlots } from './slots';

/** One path of a net, as plain data. It can be cloned, sent to another thread and advanced there. */
export interface Run {
  marking: Marking;
  random: Stream;
  /** Model time. Only a kernel changes it. */
  time: number;
  /** Timed and immediate firings so far. A date at which nothing fires counts as one, so that limits hold. */
  firings: number;
  /** Immediate firings in a row, up to here. It is 0 after `advance`, unless that was interrupted. */
  streak: number;
  /** The time integral of each of the probe's integrands, plus its impulses. A kernel only adds to these, so a caller may clear them. */
  sums: Float64Array;
  /** Firings by transition; likewise. In a net with calendars, entry `transitions.length + t` is the skipped turns of `t`. */
  counts: Float64Array;
  /** The clocks of general delays, the dates, and the tokens with data. Without them, a kernel starts them as at time 0. */
  clocks?: ClockState;
  /** By tally of the probe. They come with the first observation, a caller may take them away, and a clone has none. */
  sketches?: Sketch[];
}

/** A distribution that a kernel records. */
export interface RecordedDistribution {
  /** Those of its quantiles. */
  levels: number[];
  /** In each tangible marking, the value gets the weight times the stay. */
  stays: { value: Formula; weight: Formula }[];
  /** Just before each firing of the transition, it gets the weight. */
  firings: { transition: number; value: Formula; weight: Formula }[];
}

/** What a kernel records. Plain data. */
export interface Probe {
  /**
   * Read on tangible markings. In a net without general delays, variable `places.length + t` is the intensity of
   * transition `t`.
   */
  integrands: Formula[];
  /** A firing of the transition adds the value, read just before it, to the sum of that number. */
  impulses?: { column: number; transition: number; value: Formula }[];
  tallies?: RecordedDistribution[];
  /** A run halts straight after a firing of one of these transitions, even in a vanishing marking. */
  stops?: number[];
  /** A run halts in the first tangible marking where this leaves the band given to `advance`. */
  gauge?: Formula;
  /** `expected` spends the mean holding time in each marking, and is for long-run averages of exponential nets. */
  holding: 'sampled' | 'expected';
  /** A long streak of immediate firings is halted too once the firings are done, so that limits hold within it. */
  interruptible?: boolean;
}

/** For a run of which only the path matters. */
export const NO_PROBE: Probe = { integrands: [], holding: 'sampled' };

export type Halt = 'firings' | 'time' | 'gauge' | 'fired' | 'dead';

/** The inner loop of a kernel. */
export interface Loop {
  /**
   * Unless it is interrupted, it ends in a tangible marking, so it may overshoot `firings` by some immediate ones, and 0 firings leave a
   * vanishing marking. In each tangible marking, the first included, it halts on the first of these:
   * - `gauge`: the gauge is below `low`, or at or above `high`;
   * - `firings`: that many were done in this call;
   * - `dead`: nothing can fire, now or at any date. The sums and the time then run on to `until`, if that is finite; but
   *   a net that has dates left goes through them instead, and halts by `time`;
   * - `time`: the next firing comes after `until`, to which the sums and the time run on.
   *
   * It halts with `fired` after a firing of one of the probe's stops.
   */
  advance: (run: Run, firings: number, until?: number, low?: number, high?: number) => Halt;
}

/** A token with data. */
export interface Token {
  place: number;
  /** From 1, and never used again in a run. The first token that passes a variable on keeps it. */
  id: number;
  /** By slot of its record. */
  fields: number[];
}

/** The tokens with data that a firing moves. Both lists are absent in a net without records. */
export interface Moved {
  /** One for each of the transition's `binds`, those that stay included, and then what its reset arcs clear. */
  taken?: Token[];
  /** `from` indexes `taken`, for a token that is passed on or copied. */
  put?: (Token & { from?: number })[];
}

export interface QueuedToken extends Token {
  /** The transitions whose servers hold it. */
  servedBy: { transition: number; dueIn?: number }[];
}

export interface FoundTokens {
  /** In their place's order. */
  tokens: Token[];
  /** How many others stand before the first. */
  position: number;
}

export interface OfferedBinding {
  /** By variable: the id of its token. */
  tokens: number[];
  /** A server has taken it up. */
  held: boolean;
  /** Until its clock runs out at its present speed. */
  dueIn?: number;
}

/** A firing that is asked for. Without a bag, one is drawn. */
export interface Choice {
  transition: number;
  bag?: number;
  /** Those of one of its bindings. Without them, it fires the binding that it would have fired by itself. */
  tokens?: number[];
  /** It is to take no time. */
  atOnce?: boolean;
}

/** What a step of the token game came to. The transition is `NO_TRANSITION` at a date where nothing fired. */
export interface Firing extends Moved {
  transition: number;
  bag: number;
  time: number;
  /** The calendar transitions whose turns were skipped on the way. */
  skipped?: number[];
  /** It was asked for although another transition's clock would have run out first. */
  outOfTurn: boolean;
}

export const NO_TRANSITION = -1;

export interface EnabledTransition {
  transition: number;
  degree: number;
  /** That it fires next, given the clocks. */
  probability: number;
  /** The time to a calendar's turn, or until a general delay's first clock runs out at its present speed. */
  dueIn?: number;
  /** Of a general delay that has one. */
  speed?: number;
}

export interface Enabled {
  transitions: EnabledTransition[];
  vanishing: boolean;
  /** The mean time until the next firing or date, given the clocks; Infinity in a dead marking. */
  meanWait: number;
}

/** A firing that is about to happen. */
export interface ObservedFiring extends Moved {
  transition: number;
  bag: number;
  time: number;
  /** The marking before it. The kernel goes on to change it. */
  marking: Marking;
}

/** True halts the run straight after this firing, even in a vanishing marking. */
export type Observer = (firing: ObservedFiring) => boolean;

/** A net and a probe, ready to run. It remembers nothing that could change the path of a run. */
export interface Kernel extends Loop {
  /** The tokens in each place. */
  tokens: (run: Run) => Marking;
  /** A place's tokens with data, in its order; the oldest first where that is random. */
  queue: (run: Run, place: number, from?: number, count?: number) => QueuedToken[];
  find: (run: Run, place: number, isWanted: (id: number) => boolean) => FoundTokens;
  /** Up to `limit` bindings of a transition with concession: those that its servers hold, and then the others, best first. */
  bindings: (run: Run, transition: number, limit: number) => OfferedBinding[];
  /** A formula of the model as it was before `withSlots`, which may have totals over tokens. */
  read: (run: Run, formula: Formula) => number;
  clone: (run: Run) => Run;
  /** As `advance`, but slower, and it shows each firing. */
  observe: (run: Run, firings: number, observer: Observer, until?: number) => Halt;
  enabled: (run: Run) => Enabled;
  /** Nothing can fire, now or at any date. */
  isDead: (run: Run) => boolean;
  /** One firing: the choice, or else whatever wins the race, which may be a date. Undefined in a dead marking. */
  fire: (run: Run, choice?: Choice) => Firing | undefined;
}

export function startRun(model: Model, probe: Probe, random: Stream, marking: Marking = model.initial): Run {
  const first = marking.slice();
  setSlots(model, first, 0);
  return {
    marking: first,
    random,
    time: 0,
    firings: 0,
    streak: 0,
    sums: new Float64Array(probe.integrands.length),
    counts: noCounts(model),
    clocks: undefined,
  };
}

export function noCounts({ transitions }: Model): Float64Array {
  return new Float64Array((transitions.some(({ calendar }) => calendar) ? 2 : 1) * transitions.length);
}

/** The copy has the same future, until it is given another stream. It takes the arrays of a `spare` run, which saves making them. */
export function cloneRun({ marking, random, time, firings, streak, sums, counts, clocks }: Run, spare?: Run): Run {
  return {
    marking: copyOf(marking, spare?.marking),
    random: copyOf(random, spare?.random),
    time,
    firings,
    streak,
    sums: copyOf(sums, spare?.sums),
    counts: copyOf(counts, spare?.counts),
    clocks: clocks && copyClocks(clocks),
  };
}

function copyOf<Numbers extends Float64Array | Int32Array>(numbers: Numbers, spare?: Numbers): Numbers {
  spare?.set(numbers);
  return spare ?? (numbers.slice() as Numbers);
}
