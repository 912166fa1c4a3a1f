import { dot, sumBy, sumOf } from '../../numerics/arithmetic';
import { uniform } from '../../stats/random';
import { factorFor, type Evidence, type View } from '../diagnostics/evidence';
import { PERIODS } from '../diagnostics/long-delays';
import { Walker } from '../diagnostics/walker';
import { addRow, sumOfRows, type Sample } from '../estimation/sample';
import type { Estimator, Setup } from '../estimator';
import { periodsOf } from '../periods';
import type { Run } from '../run';
import { FAMILY } from '../streams';
import { Mixing } from './mixing';
import { SkippingCycles } from './skipping-cycle';

const LANES = 32;
/** In steps. The window is made four times as long whenever it proves too short. */
const FIRST_WINDOW = 128;
const LONGEST_WINDOW = 32_768;
const FIRST_CYCLES = 2;
const ENOUGH_CYCLES = 32;
/** A replication that has seen no slow event ahead for so many cycles is in its closed class. */
const FINAL_CYCLES = 4;
/** Standard errors by which the earlier and the later cycles may differ. */
const TREND = 3;
/** It gives up after so many steps times their cost. */
const MOST_WORK = 3e9;

interface Lane {
  run: Run;
  /** By cycle: the sums up to its start. */
  totals: Float64Array[];
  /** The sums of the latest cycle. */
  last: Float64Array;
  /** Cycles in a row with no slow event ahead. */
  finals: number;
  /** The shares of its cycles between which it counts. They are drawn, so that periodic lanes are out of phase. */
  from: number;
  to: number;
}

/** Each end of a long delay takes a window of steps, and the work would not last for many periods of so many. */
export function hasTooManyEvents({ model }: Setup, cause: Evidence[]): boolean {
  const windows = LANES * PERIODS * Math.max(...cause.map(({ longDelays = 0 }) => longDelays));
  return windows * FIRST_WINDOW * (model.places.length + model.transitions.length) > MOST_WORK;
}

/**
 * Long-run averages of a net whose slow events are far apart beside its fast ones. The fast part is simulated only for a
 * window after each slow event, and its averages there stand for the time until the next one.
 */
export class TimeSkipping implements Estimator {
  private readonly walker: Walker;
  private readonly keys: { brief: Set<number>; weighty: Set<number> };
  /** Of a lane, for the part that counts to lie after the last single date, and to span many periods. */
  private readonly leastTime: number;
  private window = FIRST_WINDOW;
  private mixing: Mixing;
  private stepper?: SkippingCycles;
  private lanes: Lane[] = [];
  private cycles = 0;
  private leastCycles = ENOUGH_CYCLES;
  private latest?: Sample;
  private level = false;

  constructor(
    private readonly setup: Setup,
    readonly queries: number[],
    private readonly cause: Evidence[],
  ) {
    this.walker = new Walker(setup.model, queries);
    const { start = 0, period = 0, beat = 0 } = periodsOf(setup.model) ?? {};
    this.leastTime = PERIODS * Math.max(start, period, beat);
    this.keys = {
      brief: new Set(cause.flatMap(({ brief = [] }) => brief)),
      weighty: new Set(cause.flatMap(({ branches = [] }) => branches.flat())),
    };
    this.mixing = new Mixing(setup.model.places.length);
  }

  async step(): Promise<void> {
    const { walker, lanes, setup, allFinal } = this;
    const stepper = (this.stepper ??= new SkippingCycles(walker, this.window, this.keys, this.mixing));
    // Once all have come to their ends, what is unknown is how often each end comes.
    const more = lanes.length === 0 ? LANES : allFinal ? Math.ceil(lanes.length / 8) : 0;
    const cycles = allFinal ? this.cycles : Math.max(FIRST_CYCLES, Math.ceil(this.cycles * 1.125));
    for (let k = 0; k < more; k++) lanes.push(this.startLane(lanes.length));
    for (const lane of lanes) {
      const { totals } = lane;
      const before = walker.firings;
      while (totals.length <= cycles && lane.finals < FINAL_CYCLES && !this.gaveUp) {
        const { run, sums, final } = stepper.next(lane.run);
        Object.assign(lane, { run, last: sums, finals: final ? lane.finals + 1 : 0 });
        totals.push(addRow(sums.slice(), totals[totals.length - 1]));
      }
      if (walker.firings > before) await setup.runner.spend(walker.firings - before);
    }
    if (this.gaveUp) return;
    this.cycles = cycles;
    if (this.mixing.tooShort) this.widen();
    else this.estimate();
  }

  sample(): Sample | undefined {
    return this.latest;
  }

  ready(): boolean {
    if (this.allFinal) return true;
    const goesOn = ({ finals, totals }: Lane): boolean =>
      finals < FINAL_CYCLES && totals[totals.length - 1][0] >= this.leastTime;
    return this.cycles >= this.leastCycles && this.level && this.lanes.every(goesOn);
  }

  finished(): boolean {
    return this.gaveUp;
  }

  firings(): number {
    return this.walker.firings;
  }

  counts(): Float64Array {
    const rows = this.lanes.map(({ run }) => run.counts);
    return sumOfRows(rows, this.setup.model.transitions.length);
  }

  replications(): { done: number; running: number } {
    return { done: 0, running: this.lanes.length };
  }

  view(): View | undefined {
    if (!this.latest) return undefined;
    const ends = this.lanes.map(({ run }) => run);
    const time = sumBy(this.lanes, ({ totals }) => totals[totals.length - 1][0]);
    return { kind: 'long-run', ends, time, counts: this.counts(), starts: ends.length };
  }

  evidence(): Evidence[] {
    return this.gaveUp || !this.ready() ? this.cause : [];
  }

  /** If more cycles will not do, a longer window leaves the commoner of the slow branches to chance. */
  extend(evidence: Evidence[], most: number): boolean {
    const factor = factorFor(evidence);
    if (factor * this.firings() <= Math.min(most, MOST_WORK / this.walker.cost))
      this.leastCycles = factor * this.cycles;
    else if (factor < Infinity) this.widen();
    return factor < Infinity && !this.gaveUp;
  }

  private get gaveUp(): boolean {
    return this.window > LONGEST_WINDOW || this.walker.firings * this.walker.cost > MOST_WORK;
  }

  private get allFinal(): boolean {
    return this.lanes.length > 0 && this.lanes.every(({ finals }) => finals >= FINAL_CYCLES);
  }

  private widen(): void {
    this.window *= 4;
    this.mixing = new Mixing(this.setup.model.places.length);
    [this.lanes, this.cycles, this.leastCycles] = [[], 0, ENOUGH_CYCLES];
    this.stepper = this.latest = undefined;
  }

  private startLane(index: number): Lane {
    const random = this.setup.runner.stream(index, FAMILY.skipping);
    const [from, to] = [0.1 + 0.25 * uniform(random), 0.75 + 0.25 * uniform(random)];
    const last = new Float64Array(this.queries.length + 1);
    return { run: this.walker.start(random), totals: [last], last, finals: 0, from, to };
  }

  private estimate(): void {
    const { lanes, queries, cycles, allFinal } = this;
    const between = ({ totals, from }: Lane, to: number): Float64Array => {
      const [first, last] = [from, to].map((share) => totals[Math.round(share * (totals.length - 1))]);
      return last.map((sum, k) => sum - first[k]);
    };
    const rows = lanes.map((lane) => (allFinal ? lane.last.map((sum) => sum / lane.last[0]) : between(lane, lane.to)));
    const eventShare = 1 / (lanes.length * (allFinal ? 1 : cycles));
    this.latest = { rows, queries, controls: 0, kind: 'independent', eventShare };
    const early = lanes.map((lane) => between(lane, (lane.from + lane.to) / 2));
    this.level = queries.every((_, k) => isLevel(early, rows, k + 1));
  }
}

/** Whether the early part of each row has the mean of the whole, as far as chance explains. */
function isLevel(early: Float64Array[], rows: Float64Array[], column: number): boolean {
  const total = sumOfRows(rows);
  const mean = total[column] / total[0];
  const gaps = rows.map(
    (row, lane) => 2 * (early[lane][column] - mean * early[lane][0]) - (row[column] - mean * row[0]),
  );
  const sum = sumOf(gaps);
  const squares = dot(gaps, gaps) - (sum * sum) / gaps.length;
  return !(Math.abs(sum) > TREND * Math.sqrt(Math.max(0, squares)) + 1e-9 * Math.abs(total[column]));
}
