import { SojournError } from '../../../net/errors';
import { evaluate, type Formula } from '../../../net/expression/formula';
import { hasTurn, isLater, type Dates } from '../../model/dates';
import type { FiringRule } from '../../model/firing-rule';
import type { Marking } from '../../model/model';
import { readingSchedules } from '../dependencies';
import { datesOf, readsSlot, setSlots } from '../slots';
import type { ClockState } from './clock-state';
import { DATE_ALARM, nextDate, type Timetable } from './timetable';

/** With more dates than this in a cycle, a net whose schedules still step is never called dead. */
const MOST_DATES = 100_000;

/** Tells a net that only waits for a date from one that is dead. */
export class Dormancy {
  private readonly dates: Dates;
  /** The transitions that a step of the schedules may wake. */
  private readonly sleepers: number[];
  /** Calendar transitions whose concession no step changes. */
  private readonly steady: number[];
  /** After `start` all dates repeat with the period. Undefined when they cannot all be looked at. */
  private readonly cycle?: { start: number; period: number };
  private readonly gauge?: Formula;

  constructor(
    private readonly rule: FiringRule,
    gauge?: Formula,
    /** Makes a marking's totals over tokens agree with its schedules. */
    private readonly renewTotals?: (marking: Marking) => void,
  ) {
    const { model } = rule;
    const { transitions } = model;
    this.sleepers = readingSchedules(model);
    const sleeping = new Set(this.sleepers);
    this.steady = [...transitions.keys()].filter((t) => transitions[t].calendar && !sleeping.has(t));
    this.dates = datesOf({ ...model, transitions: this.sleepers.map((t) => transitions[t]) });
    const cycle = this.dates.cycle();
    this.cycle = cycle && this.dates.countUpTo(cycle.start + cycle.period) <= MOST_DATES ? cycle : undefined;
    this.gauge = gauge && readsSlot(model, gauge) ? gauge : undefined;
  }

  /** For a tangible marking that enables no exponential transition: nothing will fire, nor the gauge leave its band. */
  isDead({ agenda, timetable, running }: ClockState, marking: Marking, low = -Infinity, high = Infinity): boolean {
    const { heap, due, now } = agenda;
    if (!timetable || due.length > 0 || heap.some((clock) => clock !== DATE_ALARM)) return false;
    if (isLater(timetable.wakesAt, now[0]) || this.steady.some((t) => running[t] > 0)) return false;
    if (this.sleepers.length === 0 && !this.gauge) return true;
    const date = this.wakingDate(timetable, now[0], marking.slice(), low, high);
    timetable.wakesAt = date ?? 0;
    return date === undefined;
  }

  private wakingDate(
    timetable: Timetable,
    now: number,
    marking: Marking,
    low: number,
    high: number,
  ): number | undefined {
    const { cycle, dates, gauge } = this;
    if (!cycle) return nextDate(timetable);
    // A turn that is missed in one period may be kept for the next.
    const end = Math.max(now, cycle.start) + 2 * cycle.period;
    for (let date = dates.next(now); date < Infinity && !isLater(date, end); date = dates.next(date)) {
      setSlots(this.rule.model, marking, date);
      this.renewTotals?.(marking);
      const reading = gauge ? evaluate(gauge, marking) : NaN;
      if (reading < low || reading >= high || this.sleepers.some((t) => this.isAwake(t, marking, date))) return date;
    }
    return undefined;
  }

  private isAwake(t: number, marking: Marking, date: number): boolean {
    const { calendar, delay, binds, late } = this.rule.model.transitions[t];
    try {
      if (this.rule.intensity(t, marking) === 0) return false;
    } catch (error) {
      // The run will come to the fault, and report it.
      if (error instanceof SojournError) return true;
      throw error;
    }
    if (calendar) return calendar.waits || hasTurn(calendar, date);
    // The rule has looked at the speed of bindings.
    return !delay?.speed || (binds !== undefined && !late) || evaluate(delay.speed, marking) !== 0;
  }
}
