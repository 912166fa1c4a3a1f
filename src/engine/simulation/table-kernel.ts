import { evaluate } from '../../net/expression/formula';
import type { Model } from '../model/model';
import { uniform } from '../stats/random';
import { exponential } from '../stats/ziggurat';
import { explainIntensities } from './faults';
import type { Halt, Loop, Probe, Run } from './run';
import { checkTimeless, STREAK_STEP } from './timeless';
import { Tracker } from './tracker';

/** For nets of any size without general delays. */
export class TableKernel implements Loop {
  private readonly tracker: Tracker;

  constructor(
    model: Model,
    private readonly probe: Probe,
  ) {
    this.tracker = new Tracker(model, probe);
  }

  advance(run: Run, firings: number, until = Infinity, low = -Infinity, high = Infinity): Halt {
    const { tracker } = this;
    const { trees, levels, marking, rule } = tracker;
    const { gauge, holding, interruptible } = this.probe;
    const { random, sums } = run;
    const timed = trees.length - 1;
    const sampled = holding === 'sampled';
    const span = until - run.time;
    let elapsed = 0;
    let done = 0;
    let { streak } = run;
    let halt: Halt | undefined;
    tracker.load(run.marking);
    for (; ; done++) {
      let level = 0;
      while (level < timed && trees[level].total === 0) level++;
      const { total } = trees[level];
      if (!(total < Infinity)) explainIntensities(rule, marking);
      if (level < timed) {
        if (++streak % STREAK_STEP === 0) {
          checkTimeless(rule, marking, streak);
          if (interruptible && done >= firings) halt = 'firings';
          if (halt) break;
        }
      } else {
        streak = 0;
        tracker.readStale(sums, elapsed);
        const reading = gauge ? evaluate(gauge, marking) : NaN;
        if (reading < low || reading >= high) halt = 'gauge';
        else if (done >= firings) halt = 'firings';
        else if (total === 0) halt = 'dead';
        if (halt) break;
        elapsed += (sampled ? exponential(random) : 1) / total;
        if (elapsed > span) break;
      }
      const t = levels[level][trees[level].pick(uniform(random))];
      tracker.fire(t, tracker.pickBag(t, random), run);
    }
    halt ??= 'time';
    const ranOn = halt === 'time' || (halt === 'dead' && until < Infinity);
    tracker.flush(sums, ranOn ? span : elapsed);
    run.time = ranOn ? until : run.time + elapsed;
    run.firings += done;
    run.streak = streak;
    run.marking.set(marking);
    return halt;
  }
}
