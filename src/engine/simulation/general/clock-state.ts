import type { Model } from '../../model/model';
import { hasDates } from '../slots';
import { copyArena, type Arena } from '../tokens/arena';
import { cancel, copyAgenda, emptyAgenda, remaining, schedule, type Agenda } from './agenda';
import { catchUp, copyPace, leftAtPace, newPace, setAlarm, type Pace } from './paces';
import { packedIndices, packedTimes } from './packed';
import { copyTimetable, newTimetable, reserve, TURN_ALARM, type Timetable } from './timetable';

export const NO_CLOCK = -1;

/**
 * The clocks of a net's general delays, and its dates, as plain data. Clocks are numbered, and the numbers are used again.
 * The first numbers may be alarms, which belong to no transition and stand in the agenda for a timetable or a pace.
 */
export interface ClockState {
  agenda: Agenda;
  /** By clock. `drawn` is its whole delay, the age that it began with included. `older` and `newer` link the running clocks of a transition; `older` also stacks its paused ones. */
  transition: number[];
  drawn: number[];
  older: number[];
  newer: number[];
  unused: number[];
  /** By transition. A paused clock keeps what is left of it as its delay. For a calendar, `running` is 1 with concession. */
  running: number[];
  oldest: number[];
  newest: number[];
  lastPaused: number[];
  /** By transition, in a net with speeds. */
  paces?: (Pace | undefined)[];
  timetable?: Timetable;
  /** In a net with records. They lie here since clocks belong to their bindings. */
  tokens?: Arena;
}

export function noClocks(model: Model): ClockState {
  const { transitions } = model;
  const state: ClockState = {
    agenda: emptyAgenda(),
    transition: [],
    drawn: packedTimes([]),
    older: [],
    newer: [],
    unused: [],
    running: packedIndices(transitions.map(() => 0)),
    oldest: packedIndices(transitions.map(() => NO_CLOCK)),
    newest: packedIndices(transitions.map(() => NO_CLOCK)),
    lastPaused: packedIndices(transitions.map(() => NO_CLOCK)),
    paces: undefined,
    timetable: undefined,
    tokens: undefined,
  };
  const hasSpeeds = transitions.some(({ delay }) => delay?.speed);
  if (!hasSpeeds && !hasDates(model)) return state;
  while (state.transition.length <= TURN_ALARM) addAlarm(state, NO_CLOCK);
  if (hasSpeeds)
    state.paces = transitions.map(({ delay }, t) => delay?.speed && newPace(state.agenda, addAlarm(state, ~t)));
  state.timetable = newTimetable(model, state.agenda);
  return state;
}

/** `owner` is negative: for a pace, the complement of its transition. */
function addAlarm({ agenda, transition, drawn, older, newer }: ClockState, owner: number): number {
  reserve(agenda);
  for (const numbers of [drawn, older, newer]) numbers.push(0);
  return transition.push(owner) - 1;
}

export function copyClocks(state: ClockState): ClockState {
  const agenda = copyAgenda(state.agenda);
  return {
    agenda,
    transition: packedIndices(state.transition),
    drawn: packedTimes(state.drawn),
    older: packedIndices(state.older),
    newer: packedIndices(state.newer),
    unused: packedIndices(state.unused),
    running: packedIndices(state.running),
    oldest: packedIndices(state.oldest),
    newest: packedIndices(state.newest),
    lastPaused: packedIndices(state.lastPaused),
    paces: state.paces?.map((pace) => pace && copyPace(pace, agenda)),
    timetable: state.timetable && copyTimetable(state.timetable),
    tokens: state.tokens && copyArena(state.tokens),
  };
}

/** Makes a clock the newest running one of its transition. */
export function link({ transition, older, newer, running, oldest, newest }: ClockState, clock: number): void {
  const t = transition[clock];
  older[clock] = newest[t];
  newer[clock] = NO_CLOCK;
  if (newest[t] === NO_CLOCK) oldest[t] = clock;
  else newer[newest[t]] = clock;
  newest[t] = clock;
  running[t]++;
}

export function unlink({ transition, older, newer, running, oldest, newest }: ClockState, clock: number): void {
  const t = transition[clock];
  if (older[clock] === NO_CLOCK) oldest[t] = newer[clock];
  else newer[older[clock]] = newer[clock];
  if (newer[clock] === NO_CLOCK) newest[t] = older[clock];
  else older[newer[clock]] = older[clock];
  running[t]--;
}

/** The running clocks of a transition, oldest first. */
export function clocksOf({ older, newest }: ClockState, t: number): number[] {
  const clocks: number[] = [];
  for (let clock = newest[t]; clock !== NO_CLOCK; clock = older[clock]) clocks.push(clock);
  return clocks.reverse();
}

/** Its paused clocks, the next to go on first. */
export function pausedOf({ older, lastPaused }: ClockState, t: number): number[] {
  const clocks: number[] = [];
  for (let clock = lastPaused[t]; clock !== NO_CLOCK; clock = older[clock]) clocks.push(clock);
  return clocks;
}

/** Where a running clock lies: with its transition's pace, if that has one and the clock is not yet due. */
export function agendaOf({ agenda, paces, transition }: ClockState, clock: number): Agenda {
  return paces && agenda.position[clock] >= 0 ? (paces[transition[clock]]?.own ?? agenda) : agenda;
}

/** What is left of a running clock, in its own time: at a speed of 2 it runs out in half of that. */
export function leftOf({ agenda, paces, transition }: ClockState, clock: number): number {
  const pace = paces?.[transition[clock]];
  return pace ? leftAtPace(pace, agenda, clock) : remaining(agenda, clock);
}

/** How long a running clock has run, in its own time. */
export function ageOf(state: ClockState, clock: number): number {
  return state.drawn[clock] - leftOf(state, clock);
}

/** Gives a running clock another time left, in its own time. `drawn` is the caller's to keep right. */
export function setLeft(state: ClockState, clock: number, left: number): void {
  const pace = state.paces?.[state.transition[clock]];
  if (pace) catchUp(pace, state.agenda);
  cancel(agendaOf(state, clock), clock);
  schedule(pace?.own ?? state.agenda, clock, left);
  if (pace) setAlarm(pace, state.agenda);
}

export function speedOf({ paces }: ClockState, t: number): number {
  return paces?.[t]?.speed ?? 1;
}

/** The model time in which a running clock runs out if its speed stays as it is; Infinity while it stands still. */
export function timeLeft(state: ClockState, clock: number): number {
  const speed = speedOf(state, state.transition[clock]);
  return state.agenda.position[clock] < 0 ? 0 : speed > 0 ? leftOf(state, clock) / speed : Infinity;
}
