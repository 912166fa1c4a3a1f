import type { Marking } from '../../model/model';
import { writersOf } from '../../model/relevant-part';
import { dot, sumBy } from '../../numerics/arithmetic';
import { total } from '../../numerics/vectors';
import type { Stream } from '../../stats/random';
import { addRow } from '../estimation/sample';
import { clocksOf, leftOf, speedOf } from '../general/clock-state';
import { placesEverRead } from '../records/reading';
import type { Run } from '../run';
import type { Offers, Opening } from './branches';
import type { LongRunView } from './evidence';
import type { Walker } from './walker';

/** Steps that an excursion takes before it may end, and the length of the blocks that it is compared with. */
const BLOCK = 32;
/** The pilot walk, in steps and in steps times their cost. */
const MOST_STEPS = 8192;
const MOST_WORK = 30_000_000;
const MOST_ENDS = 64;
/** A place is quiet if it changed less often than this in a replication, or in a thousand firings. */
const QUIET_IN_A_RUN = 16;
const QUIET_SHARE = 1e-3;
const REACH = 8;
/** Steps that show the course of an excursion which cannot end within its own. */
const TELLING = 1024;

/** A path from an unusual state. */
export interface TrialPath {
  /** Its time, and its sum of each query. */
  sums: Float64Array;
  ended: 'returned' | 'dead' | 'away';
  /** The places that were not back at its end, with their distance at first and then. */
  astray: { place: number; quiet: boolean; first: number; last: number }[];
  /** The time left on a long delay that it began with. */
  pending: number;
}

/** The usual behaviour of a net, from short walks on from where its long replications stand. */
export class Baseline {
  /** Of the walks: time, and the sum of each query. */
  readonly sums: Float64Array;
  /** By column: the root mean square by which a block's sum differs from its share of the whole. */
  readonly noise: Float64Array;
  /** The mean time between firings. */
  readonly stepTime: number;
  /** By place: the transitions that change it. */
  readonly writers: number[][];
  private readonly low: Marking;
  private readonly high: Marking;
  private readonly median: Marking;
  private readonly quiet: number[];
  private readonly busy: number[];

  constructor(
    private readonly walker: Walker,
    { ends, time, counts }: LongRunView,
    offers: Offers,
    random: Stream,
  ) {
    const { model } = walker;
    const places = [...model.places.keys()];
    const starts = ends.slice(0, MOST_ENDS).map((run) => walker.adopt(run, random));
    this.median = Float64Array.from(
      places,
      (p) => starts.map(({ marking }) => marking[p]).sort((a, b) => a - b)[starts.length >> 1],
    );
    [this.low, this.high] = [this.median.slice(), this.median.slice()];
    const steps = Math.min(MOST_STEPS, MOST_WORK / walker.cost) / starts.length;
    const blocks = starts.flatMap((run) => this.walk(run, Math.max(steps, BLOCK / 4), offers));
    const sums = (this.sums = blocks.reduce(addRow, new Float64Array(walker.queries.length + 1)));
    this.noise = sums.map((sum, column) => {
      const deviations = blocks.map((block) => block[column] - (sum * block[0]) / sums[0]);
      return Math.sqrt(dot(deviations, deviations) / blocks.length);
    });
    this.writers = writersOf(model);
    const firings = total(counts);
    this.stepTime = time / firings;
    const few = Math.max(QUIET_IN_A_RUN * Math.max(2, ends.length), QUIET_SHARE * firings);
    const isQuiet = (p: number): boolean => sumBy(this.writers[p], (t) => counts[t]) < few;
    // A net of records is walked whole, with its counters, which never come back.
    const read = walker.records && placesEverRead(model);
    const changing = places.filter((p) => this.writers[p].length > 0 && read?.has(p) !== false);
    this.quiet = changing.filter(isQuiet);
    this.busy = changing.filter((p) => !isQuiet(p));
  }

  /**
   * Follows a run until the net is as usual again: every quiet place has the tokens that it had at `home`, or has in
   * most replications, and each busy place that was out of its range has been back.
   */
  follow(run: Run, steps: number, home = this.median, offers?: Offers, opening?: Opening): TrialPath {
    const { walker, median, low, high } = this;
    const { marking } = run;
    const offHome = (p: number): number => Math.min(Math.abs(marking[p] - home[p]), Math.abs(marking[p] - median[p]));
    const offRange = (p: number): number => Math.max(0, low[p] - marking[p], marking[p] - high[p]);
    const first = marking.slice();
    for (const p of this.quiet) first[p] = offHome(p);
    for (const p of this.busy) first[p] = offRange(p);
    const { records } = walker;
    const pending = records?.pending(run) ?? pendingDelay(run, opening);
    // A look at the tokens is dear. While they still show the branch, the counts may yet leave their range.
    let [nextLook, lingers, lingered] = [BLOCK, false, false];
    let out = this.busy;
    let ended: TrialPath['ended'] = 'away';
    for (let step = 1; step <= steps && ended === 'away'; step++) {
      if (walker.step(run, offers) === 'dead') ended = 'dead';
      else if (step >= BLOCK) {
        if (records && step >= nextLook && (lingers || step === BLOCK)) {
          const left = pending();
          [nextLook, lingers] = [1.25 * step, left > 0];
          lingered ||= lingers;
          if (step >= TELLING && left > (run.sums[0] * steps) / step) break;
        }
        out = lingers ? this.busy : out.filter((p) => offRange(p) > 0);
        const isOver = !lingers && out.length === 0 && this.quiet.every((p) => offHome(p) === 0);
        if (isOver && (records || pending() === 0)) ended = 'returned';
      }
    }
    const astray = [
      ...this.quiet.map((place) => ({ place, quiet: true, first: first[place], last: offHome(place) })),
      ...out.map((place) => ({ place, quiet: false, first: first[place], last: offRange(place) })),
    ];
    // What a delay has held up drains in about as long again.
    const left = !records ? pending() : ended === 'away' ? pending() || (lingered ? run.sums[0] : 0) : 0;
    return { sums: run.sums, ended, astray: astray.filter(({ last }) => last > 0), pending: left };
  }

  /** Whether the walks kept away from this marking. */
  isUnusual(marking: Marking): boolean {
    return [...this.quiet, ...this.busy].some((p) => marking[p] < this.low[p] || marking[p] > this.high[p]);
  }

  /** Whether no place has many times the tokens that the walks saw in it. */
  isWithinReach(marking: Marking): boolean {
    return marking.every((tokens, p) => tokens <= REACH * (this.high[p] + REACH));
  }

  private walk(run: Run, steps: number, offers: Offers): Float64Array[] {
    const { low, high } = this;
    const { marking, sums } = run;
    const blocks: Float64Array[] = [];
    const home = (offers.home = marking.slice());
    for (let step = 1, alive = true; alive; step++) {
      home.set(marking);
      for (let p = 0; p < marking.length; p++) {
        if (marking[p] < low[p]) low[p] = marking[p];
        if (marking[p] > high[p]) high[p] = marking[p];
      }
      alive = this.walker.step(run, offers) === 'fired' && step < steps;
      if (alive && step % BLOCK > 0) continue;
      blocks.push(sums.slice());
      sums.fill(0);
    }
    return blocks;
  }
}

/** Reads the time left on the clock whose delay was forced, which is 0 once it has run out or been dropped. */
function pendingDelay({ clocks }: Run, opening?: Opening): () => number {
  if (!clocks || opening?.branch.kind !== 'tail') return () => 0;
  const { clock, branch } = opening;
  const drawn = clocks.drawn[clock];
  return () =>
    clocks.drawn[clock] === drawn && clocksOf(clocks, branch.transition).includes(clock)
      ? leftOf(clocks, clock) / (speedOf(clocks, branch.transition) || 1)
      : 0;
}
