import type { Model } from '../../model/model';
import { uniform } from '../../stats/random';
import { exponential } from '../../stats/ziggurat';
import { clocksTouched } from '../dependencies';
import { explainIntensities } from '../faults';
import type { Halt, Loop, Observer, Probe, Run } from '../run';
import { checkTimeless, STREAK_STEP } from '../timeless';
import { Tracker } from '../tracker';
import { ON_TIME, passTime, timeToNext } from './agenda';
import { Clocks } from './clocks';
import { readerOf, type Reader } from './reader';

/**
 * For nets with general delays. Their clocks lie in a heap; the exponential transitions have no memory, and race
 * against the first clock as one.
 */
export class GeneralKernel implements Loop {
  private readonly tracker: Tracker;
  private readonly clocks: Clocks;
  private readonly gauge: Reader | undefined;
  private readonly touched: number[][];
  private readonly interruptible: boolean;

  constructor(model: Model, probe: Probe) {
    this.tracker = new Tracker(model, probe);
    this.clocks = new Clocks(this.tracker.rule);
    this.gauge = probe.gauge && readerOf(probe.gauge);
    this.touched = clocksTouched(model);
    this.interruptible = probe.interruptible === true;
  }

  advance(run: Run, firings: number, until = Infinity, low = -Infinity, high = Infinity, observer?: Observer): Halt {
    const { tracker, clocks, touched, gauge, interruptible } = this;
    const { trees, levels, marking, rule } = tracker;
    const { random, sums } = run;
    tracker.load(run.marking);
    clocks.load(run);
    const { agenda } = clocks.state;
    const { now } = agenda;
    const [startHigh, startLow] = [now[0], now[1]];
    const timed = trees.length - 1;
    const span = until - run.time;
    let [elapsed, done, streak] = [0, 0, run.streak];
    let halt: Halt | undefined;
    while (!halt) {
      let level = 0;
      while (level < timed && trees[level].total === 0) level++;
      const { total } = trees[level];
      if (!(total < Infinity)) explainIntensities(rule, marking);
      let byClock = false;
      if (level < timed) {
        if (++streak % STREAK_STEP === 0) {
          checkTimeless(rule, marking, streak);
          if (interruptible && done >= firings) halt = 'firings';
          if (halt) break;
        }
      } else {
        streak = 0;
        tracker.readStale(sums, elapsed);
        const due = timeToNext(agenda);
        const reading = gauge ? gauge(marking) : NaN;
        if (reading < low || reading >= high) halt = 'gauge';
        else if (done >= firings) halt = 'firings';
        else if (total === 0 && due === Infinity) halt = 'dead';
        if (halt) break;
        const wait = total === 0 || due === 0 ? Infinity : exponential(random) / total;
        byClock = due <= wait;
        if (byClock ? elapsed + due > span + ON_TIME * until : elapsed + wait > span) break;
        if (!byClock) passTime(agenda, wait);
      }
      const t = byClock ? clocks.expire(random) : levels[level][trees[level].pick(uniform(random))];
      elapsed = Math.min(span, now[0] - startHigh + (now[1] - startLow));
      const bag = tracker.pickBag(t, random);
      if (
        observer?.({
          transition: t,
          bag,
          time: run.time + elapsed,
          marking,
          olderClocks: byClock ? clocks.olderThanExpired() : 0,
        })
      )
        halt = 'firings';
      clocks.update(touched[tracker.fire(t, bag, run)], marking, random);
      done++;
    }
    halt ??= 'time';
    const ranOn = halt === 'time' || (halt === 'dead' && until < Infinity);
    if (ranOn) passTime(agenda, span - elapsed);
    tracker.flush(sums, ranOn ? span : elapsed);
    run.time = ranOn ? until : Math.min(until, run.time + elapsed);
    run.firings += done;
    run.streak = streak;
    run.marking.set(marking);
    return halt;
  }
}
