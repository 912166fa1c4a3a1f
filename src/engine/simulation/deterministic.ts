import { constantOf } from '../../net/expression/formula';
import type { Query } from '../../net/query';
import { sameInstant } from '../model/dates';
import type { Model, ModelTransition } from '../model/model';
import { Enabling } from '../model/firing-rule';
import { relevantPart } from '../model/relevant-part';
import { hasRate } from '../model/tables';
import type { Value } from '../queries/measures';
import { randomStream } from '../stats/random';
import { hasRecords } from './dependencies';
import { outcomeOf } from './diagnostics/horizon';
import { Walker } from './diagnostics/walker';
import { horizonOf, type Horizon } from './ending';
import { ON_TIME, timeToNext } from './general/agenda';
import { clocksOf, leftOf, NO_CLOCK, pausedOf } from './general/clock-state';
import { isMet } from './outcome';
import { periodsOf, type Periods } from './periods';
import type { Proved } from './proved-values';
import { cloneRun, type Run } from './run';
import { hasDates, nowSlot } from './slots';

/** In firings times their cost. A path that is longer is simulated like any other. */
const MOST_WORK = 30_000_000;
/** The orders in which the firings of one instant are tried may pass through so many states. */
const MOST_ORDERS = 10_000;
/** Clocks agree when they differ by less than this share of the period. */
const SAME_TIME = 1e-11;

/**
 * The exact values of the queries in whose part of the net nothing is random: those of its only path, up to the time or
 * the goal, or else over its period. A query is left out if chance has a say after all, or its path is too long.
 */
export function certainValues(model: Model, proved: Proved[], time: number | undefined): Map<number, Value> {
  const values = new Map<number, Value>();
  // A path is known by its counts and clocks, which leave out the fields.
  if (hasRecords(model)) return values;
  const isDated = hasDates(model);
  const hasFixed = isDated || model.transitions.some(({ delay }) => delay?.distribution === 'det');
  if (!hasFixed && !model.transitions.every(mayBeCertain)) return values;
  const open = [...proved.keys()].filter((query) => !proved[query].value);
  const passages = open.flatMap((at) => {
    const horizon = horizonOf(model.queries[at]);
    return horizon ? [{ queries: [at], horizon }] : [];
  });
  const others = open.filter((at) => isOnPath(model.queries[at], time));
  for (const { queries, horizon } of [
    ...passages,
    { queries: others, horizon: time === undefined ? undefined : { time } },
  ]) {
    const part = relevantPart(model, queries);
    // Dates may keep all that is random waiting until after the horizon.
    if (queries.length === 0 || !((isDated && horizon) || part.transitions.every(mayBeCertain))) continue;
    const path = new OnlyPath(new Walker(part, queries, horizon?.time), horizon);
    const found = (horizon ? path.toHorizon() : path.overPeriod()) ?? [];
    for (const [k, value] of found.entries()) if (!Number.isNaN(value)) values.set(queries[k], { value });
  }
  return values;
}

/** Whether the path up to the time, or else over a period, gives the query. A rate at an instant belongs to no single path. */
function isOnPath({ observation }: Query, time: number | undefined): boolean {
  switch (observation) {
    case 'state':
    case 'accumulated':
    case 'firings':
    case 'impulse-total':
    case 'each-firing':
      return true;
    case 'throughput':
    case 'impulse-rate':
      return time === undefined;
    case 'until':
    case 'impulses-until':
    case 'reach':
    case 'run':
    case 'state-quantile':
    case 'firing-quantile':
    case 'run-quantile':
    case 'mistake':
      return false;
  }
}

function mayBeCertain({ kind, rate, delay }: ModelTransition): boolean {
  switch (kind) {
    case 'immediate':
    case 'calendar':
      return true;
    case 'exponential':
      return constantOf(rate) === 0;
    case 'general':
      return delay?.distribution === 'det';
  }
}

class OnlyPath {
  private readonly enabling: Enabling;
  /** Undefined once the path has forked, or grown too long. */
  private run?: Run;

  constructor(
    private readonly walker: Walker,
    private readonly horizon?: Horizon,
  ) {
    this.enabling = new Enabling(walker.model);
    const first = walker.blank(randomStream(0, 0));
    this.run = first.random[0] === randomStream(0, 0)[0] ? this.throughInstant(first) : undefined;
  }

  toHorizon(): number[] | undefined {
    const { walker } = this;
    const time = this.horizon?.time ?? Infinity;
    for (; this.run; this.run = this.next(this.run)) {
      const { run } = this;
      const stay = this.isAtGoal(run) ? 0 : waitOf(run);
      if (Math.min(stay, time - run.time) > 0 && this.isRacing(run)) return undefined;
      if (stay > 0 && stay < Infinity && run.time + stay <= time * (1 + ON_TIME)) continue;
      walker.integrate(run, Math.max(0, Math.min(stay, time - run.time)));
      return [...outcomeOf(walker, run)];
    }
    return undefined;
  }

  /** Brent's search for a cycle: each state is compared with one that was kept at the last power of two. */
  overPeriod(): number[] | undefined {
    const { model } = this.walker;
    const periods = periodsOf(model);
    if (periods?.beat) return undefined;
    let kept: Run | undefined;
    for (let [length, power] = [0, 0]; this.run; this.run = this.next(this.run)) {
      const { run } = this;
      const dead = waitOf(run) === Infinity;
      if (dead) {
        run.sums.fill(0);
        this.walker.integrate(run, 1);
      }
      if (dead || (kept && isInPhase(kept, run, periods) && isSame(model, kept, run, run.sums[0])))
        return [...run.sums.subarray(1)].map((sum) => sum / run.sums[0]);
      if (++length < power) continue;
      [kept, length, power] = [cloneRun(run), 0, 2 * power + 1];
      run.sums.fill(0);
    }
    return undefined;
  }

  /** Whether an exponential transition may fire. */
  private isRacing({ marking }: Run): boolean {
    const { rule, model } = this.walker;
    const { count, transitions } = rule.enabled(marking, this.enabling);
    return transitions.subarray(0, count).some((t) => hasRate(model.transitions[t]));
  }

  /** Only a firing meets a goal in a vanishing marking. */
  private isAtGoal(run: Run, vanishing = false): boolean {
    const goal = this.horizon?.goal;
    return goal !== undefined && isMet(goal, run, vanishing ? 'fired' : 'gauge');
  }

  private next(run: Run): Run | undefined {
    const { walker } = this;
    walker.integrate(run, waitOf(run));
    if (run.clocks) {
      walker.clocks.load(run);
      const [word] = run.random;
      if (walker.clocks.reach(run.marking)) walker.followSchedules(run);
      if (run.random[0] !== word) return undefined;
      walker.firings++;
      // The agenda's time gathers no rounding, which could put a firing on the wrong side of the horizon.
      [run.time] = run.clocks.agenda.now;
    }
    return walker.firings * walker.cost < MOST_WORK ? this.throughInstant(run) : undefined;
  }

  /** Makes the firings of one instant in every order, and gives the state that they all lead to. */
  private throughInstant(first: Run): Run | undefined {
    const { walker } = this;
    const seen = new Set<string>();
    const pending = [first];
    let end: Run | undefined;
    for (let states = 0, run = pending.pop(); run; run = pending.pop()) {
      const moves = this.movesIn(run);
      if (++states > MOST_ORDERS) return undefined;
      if (moves.length === 0) {
        if (end && this.keyOf(end) !== this.keyOf(run)) return undefined;
        end = run;
      }
      const forked = moves.length > 1 || seen.size > 0;
      for (const [at, { t, bag, clock }] of moves.entries()) {
        const next = at === moves.length - 1 ? run : cloneRun(run);
        walker.clocks.load(next);
        if (clock !== NO_CLOCK) walker.clocks.remove(clock);
        else if (walker.model.transitions[t].calendar) walker.clocks.takeTurn(t);
        const [word] = next.random;
        walker.fireBag(next, t, bag);
        if (next.random[0] !== word) return undefined;
        if (!forked || seen.size < seen.add(this.keyOf(next)).size) pending.push(next);
      }
    }
    return end;
  }

  /** The turns and clocks that are due at this instant. Servers of one transition that end together are alike. */
  private dueIn(run: Run): number[][] {
    const { clocks } = this.walker;
    if (waitOf(run) > 0) return [];
    clocks.load(run);
    clocks.reach(run.marking);
    const turns = clocks.nextTurns().map((t) => [t, NO_CLOCK]);
    const { agenda, transition } = clocks.state;
    return [...turns, ...new Map(agenda.due.map((clock) => [transition[clock], clock]))];
  }

  private keyOf(run: Run): string {
    return `${run.marking.join()};${run.sums.join()};${timesOf(run).join(';')};${this.isAtGoal(run, true)}`;
  }

  private movesIn(run: Run): { t: number; bag: number; clock: number }[] {
    const { rule, model } = this.walker;
    const { marking } = run;
    const { count, vanishing, transitions } = rule.enabled(marking, this.enabling);
    if (this.isAtGoal(run, vanishing)) return [];
    const firings = vanishing ? [...transitions.subarray(0, count)].map((t) => [t, NO_CLOCK]) : this.dueIn(run);
    return firings.flatMap(([t, clock]) =>
      [...model.transitions[t].bags.keys()].flatMap((bag) =>
        rule.share(t, bag, marking) > 0 ? [{ t, bag, clock }] : [],
      ),
    );
  }
}

function waitOf({ clocks }: Run): number {
  return clocks ? timeToNext(clocks.agenda) : Infinity;
}

/** By transition: the time left on its running clocks, oldest first, then on its paused ones, negated, and a turn that is owed. */
function timesOf({ clocks }: Run): number[][] {
  if (!clocks) return [];
  return clocks.running.map((_, t) => [
    ...clocksOf(clocks, t).map((clock) => leftOf(clocks, clock)),
    ...pausedOf(clocks, t).map((clock) => -clocks.agenda.delay[clock]),
    ...(clocks.timetable?.owed[t] ? [0] : []),
  ]);
}

/** Whether the same dates lie ahead of both. */
function isInPhase({ time: first }: Run, { time: second }: Run, periods: Periods | undefined): boolean {
  if (!periods) return true;
  const { start, period } = periods;
  const whole = period > 0 ? Math.round((second - first) / period) * period : second - first;
  return first >= start && sameInstant(first + whole, second);
}

function isSame(model: Model, first: Run, second: Run, period: number): boolean {
  if (!first.marking.every((tokens, place) => tokens === second.marking[place] || place === nowSlot(model)))
    return false;
  const later = timesOf(second);
  const agree = (a: number, b: number, t: number): boolean =>
    Math.abs(a - b) <= SAME_TIME * (model.transitions[t].delay?.speed ? Math.abs(a) : period);
  return timesOf(first).every(
    (times, t) => times.length === later[t].length && times.every((time, k) => agree(time, later[t][k], t)),
  );
}
