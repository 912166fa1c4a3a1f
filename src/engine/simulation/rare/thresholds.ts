import { constant, evaluate, type Formula } from '../../../net/expression/formula';
import type { Model } from '../../model/model';
import type { Stream } from '../../stats/random';
import type { Reader } from '../general/reader';
import { kernelFor } from '../kernel';
import { cloneRun, startRun, type Kernel, type Run } from '../run';
import type { Runner } from '../runner';
import type { Splitting } from './experiment';
import { Retrials } from './retrials';
import { happens, importanceReader, probeFor, RAREST, type Target } from './target';

export interface ThresholdSearch {
  model: Model;
  target: Target;
  importance: Formula;
  starts: Run[];
  random: Stream;
  /** The most firings for finding one threshold. */
  effort: number;
}

/** Each threshold is crossed about this many times less often than the one below. */
const STEP = 3;
const FIRST_TRIALS = 1000;
/** Trials that should get beyond a threshold, and how few will do when the effort is spent. */
const ENOUGH = 200;
const FEWEST = 10;
const STARTS_KEPT = 2000;
/** Below the first threshold a trial in the long run has no end of its own. */
const LOWEST_TRIAL = 100;
const FIRINGS_AT_A_TIME = 100_000;

/** What the trials from one threshold saw. */
class Tally {
  trials = 0;
  sawEvent = 0;
  /** By importance: rises that ended there less those that began there, and trials that got no further. */
  private readonly rises = new Map<number, number>();
  private readonly peaks = new Map<number, number>();

  rise(from: number, to: number): void {
    add(this.rises, from, -1);
    add(this.rises, to, 1);
  }

  end(peak: number, sawEvent: boolean): void {
    add(this.peaks, peak, 1);
    this.trials++;
    this.sawEvent += Number(sawEvent);
  }

  /** The next threshold above `floor`, how often it was crossed, and by how many trials. */
  next(floor: number): { threshold: number; crossings: number; trials: number } | undefined {
    let [crossings, trials] = [0, 0];
    const candidates = [...this.rises.keys()]
      .filter((value) => value > floor)
      .sort((a, b) => b - a)
      .map((threshold) => ({
        threshold,
        crossings: (crossings += this.rises.get(threshold) ?? 0),
        trials: (trials += this.peaks.get(threshold) ?? 0),
      }))
      .filter((each) => each.crossings > 0)
      .reverse();
    const usual = candidates.reduce((most, each) => Math.max(most, each.crossings), this.trials);
    const beyond = candidates.slice(candidates.findIndex((each) => each.crossings === usual) + 1);
    return beyond.find((each) => each.crossings * STEP <= usual) ?? candidates.at(-1);
  }
}

function add(counts: Map<number, number>, key: number, count: number): void {
  counts.set(key, (counts.get(key) ?? 0) + count);
}

/**
 * The pilot run of splitting. From the states in which paths crossed one threshold it tries how far they get before
 * falling back, and so places the next. Undefined if it does not get to the event.
 */
export async function findThresholds(
  search: ThresholdSearch,
  runner: Runner,
): Promise<Pick<Splitting, 'thresholds' | 'factors'> | undefined> {
  const trials = new Trials(search, runner);
  const [thresholds, factors]: number[][] = [[], []];
  let [floor, starts, owed, rarity] = [-Infinity, search.starts, 1, 1];
  while (starts.length > 0 && rarity > RAREST) {
    const tally = await trials.explore(starts, floor);
    if (!tally) return undefined;
    const next = tally.next(floor);
    const last = !next || tally.sawEvent >= next.trials;
    if ((last ? tally.sawEvent : next.trials) < FEWEST) return undefined;
    if (floor > -Infinity) {
      // Factors are whole numbers, so what rounding leaves over is owed to the next threshold.
      const onward = Math.max(tally.sawEvent, next?.crossings ?? 0) / tally.trials;
      const factor = Math.max(1, Math.round(owed / onward));
      [owed, rarity] = [owed / onward / factor, rarity * onward];
      if (factor > 1) {
        thresholds.push(floor);
        factors.push(factor);
      }
    }
    if (last) return { thresholds, factors };
    starts = await trials.entrances(starts, floor, next.threshold, tally.trials);
    floor = next.threshold;
  }
  return undefined;
}

class Trials {
  private readonly kernel: Kernel;
  private readonly retrials: Retrials;
  private readonly path: Run;
  private readonly importance: Reader;
  private unspent = 0;
  private fired = 0;

  constructor(
    private readonly search: ThresholdSearch,
    private readonly runner: Runner,
  ) {
    const { model, random } = search;
    const probe = probeFor([{ ...search.target, reward: constant(0) }]);
    this.kernel = kernelFor(model, probe);
    this.retrials = new Retrials(model);
    this.importance = importanceReader(model, search.importance);
    this.path = startRun(model, probe, random);
  }

  /** Undefined if one trial takes all the effort, as when paths never fall back. */
  async explore(starts: Run[], floor: number): Promise<Tally | undefined> {
    const tally = new Tally();
    this.fired = 0;
    // Without its failures, a net may have nothing to fire.
    const isStill = starts.every((start) => this.kernel.isDead(start));
    for (let planned = FIRST_TRIALS; ; planned *= 2) {
      while (tally.trials < planned && this.fired < this.search.effort) {
        const { peak, sawEvent } = this.trial(pick(starts, tally.trials), floor, (from, to) => tally.rise(from, to));
        if (this.path.firings >= this.search.effort) return undefined;
        tally.end(peak, sawEvent);
        if (this.unspent > FIRINGS_AT_A_TIME) await this.settle();
      }
      await this.settle();
      const beyond = Math.max(tally.sawEvent, tally.next(floor)?.trials ?? 0);
      if (isStill || this.fired >= this.search.effort || beyond >= ENOUGH) return tally;
    }
  }

  async entrances(starts: Run[], floor: number, threshold: number, trials: number): Promise<Run[]> {
    const found: Run[] = [];
    for (let done = 0; done < trials && found.length < STARTS_KEPT; done++) {
      this.trial(
        pick(starts, done),
        floor,
        (from, to) => from < threshold && threshold <= to && found.push(cloneRun(this.path)),
      );
      if (this.unspent > FIRINGS_AT_A_TIME) await this.settle();
    }
    await this.settle();
    return found;
  }

  private trial(
    start: Run,
    floor: number,
    onRise: (from: number, to: number) => unknown,
  ): { peak: number; sawEvent: boolean } {
    const { kernel, path, importance } = this;
    const { target, effort } = this.search;
    const { stop, horizon } = target;
    const longest = floor === -Infinity && horizon === undefined ? LOWEST_TRIAL : effort;
    this.retrials.begin(path, start);
    path.sums.fill(0);
    path.firings = 0;
    kernel.advance(path, 0);
    let reading = importance(path.marking);
    let [peak, sawEvent] = [reading, happens(target, path)];
    if (floor > -Infinity && reading > floor) onRise(floor, reading);
    while (reading >= floor && path.firings < longest && !(stop && evaluate(stop, path.marking))) {
      if (kernel.advance(path, 1, horizon) !== 'firings') break;
      const before = reading;
      reading = importance(path.marking);
      if (reading > before) onRise(before, reading);
      peak = Math.max(peak, reading);
      sawEvent ||= happens(target, path);
    }
    this.unspent += Math.max(1, path.firings);
    this.fired += Math.max(1, path.firings);
    return { peak, sawEvent };
  }

  private async settle(): Promise<void> {
    const { unspent } = this;
    this.unspent = 0;
    await this.runner.spend(unspent);
  }
}

/** In turn, with a stride that is prime to any number of starts, so that a part of a round spreads over them all. */
function pick(starts: Run[], turn: number): Run {
  return starts[(turn * 1_000_003) % starts.length];
}
