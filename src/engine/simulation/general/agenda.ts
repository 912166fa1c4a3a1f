import { packedIndices, packedTimes } from './packed';

/**
 * Clocks in the order in which they run out. Plain data. A time is the sum of a high and a low part, so that
 * rounding does not build up and a tie is found as surely after a billion firings as after ten.
 */
export interface Agenda {
  /** The high and the low part of the present. */
  now: number[];
  /** By clock: when it runs out, and the delay that it was set to. */
  high: number[];
  low: number[];
  delay: number[];
  /** By clock: its index in `heap`, or the complement of its index in `due`. */
  position: number[];
  heap: number[];
  /** The clocks that have run out at this instant and wait for their turn. */
  due: number[];
  /** How often `reachNext` was called since time last passed. */
  streak: number;
}

/** Two clocks tie when they run out within this share of the shorter delay, as 0.1 + 0.2 and 0.3 do. */
export const TIE = 1e-9;
/** A clock that runs out within this share of the last instant counts as on time, as 0.1 + 0.1 + 0.1 does for 0.3. */
export const ON_TIME = 1e-12;

export function emptyAgenda(): Agenda {
  return {
    now: packedTimes([0, 0]),
    high: packedTimes([]),
    low: packedTimes([]),
    delay: packedTimes([]),
    position: [],
    heap: [],
    due: [],
    streak: 0,
  };
}

export function copyAgenda({ now, high, low, delay, position, heap, due, streak }: Agenda): Agenda {
  return {
    now: packedTimes(now),
    high: packedTimes(high),
    low: packedTimes(low),
    delay: packedTimes(delay),
    position: packedIndices(position),
    heap: packedIndices(heap),
    due: packedIndices(due),
    streak,
  };
}

/** An agenda with a time of its own for some of another's clocks. What is kept by clock is shared. */
export function sideAgenda({ high, low, delay, position }: Agenda, now = [0, 0], heap: number[] = []): Agenda {
  return { now: packedTimes(now), high, low, delay, position, heap: packedIndices(heap), due: [], streak: 0 };
}

export function remaining({ now, high, low, position }: Agenda, clock: number): number {
  return position[clock] < 0 ? 0 : Math.max(0, high[clock] - now[0] + (low[clock] - now[1]));
}

/** The time until a clock runs out; Infinity when none is running. */
export function timeToNext(agenda: Agenda): number {
  if (agenda.due.length > 0) return 0;
  return agenda.heap.length > 0 ? remaining(agenda, agenda.heap[0]) : Infinity;
}

export function passTime(agenda: Agenda, time: number): void {
  const { now } = agenda;
  if (time > 0) agenda.streak = 0;
  const sum = now[0] + time;
  const error = now[1] + roundingOf(now[0], time, sum);
  now[0] = sum + error;
  now[1] = error - (now[0] - sum);
}

export function schedule(agenda: Agenda, clock: number, delay: number): void {
  const { now, high, low, heap } = agenda;
  const sum = now[0] + delay;
  const error = now[1] + roundingOf(now[0], delay, sum);
  high[clock] = sum + error;
  low[clock] = error - (high[clock] - sum);
  agenda.delay[clock] = delay;
  rise(agenda, clock, heap.push(clock) - 1);
}

/** For a clock that runs out at a date, which the sum of the present and a delay could miss by rounding. */
export function scheduleAt(agenda: Agenda, clock: number, date: number, lowPart = 0): void {
  agenda.high[clock] = date;
  agenda.low[clock] = lowPart;
  agenda.delay[clock] = Math.max(0, date - agenda.now[0]);
  rise(agenda, clock, agenda.heap.push(clock) - 1);
}

export function cancel(agenda: Agenda, clock: number): void {
  const { position, heap, due } = agenda;
  const at = position[clock];
  const last = (at < 0 ? due.pop() : heap.pop()) ?? clock;
  if (last === clock) return;
  if (at >= 0) settle(agenda, last, at);
  else {
    due[~at] = last;
    position[last] = at;
  }
}

/** Moves on to the instant at which the next clock runs out, and gives all that run out then, or within `slack` of it. */
export function reachNext(agenda: Agenda, slack = 0): readonly number[] {
  const { now, delay, heap, due } = agenda;
  let shortest = 0;
  if (timeToNext(agenda) > 0) {
    now[0] = agenda.high[heap[0]];
    now[1] = agenda.low[heap[0]];
    shortest = delay[heap[0]];
    agenda.streak = 0;
  }
  agenda.streak++;
  while (heap.length > 0 && remaining(agenda, heap[0]) <= slack + TIE * Math.min(shortest, delay[heap[0]])) {
    const clock = heap[0];
    cancel(agenda, clock);
    makeDue(agenda, clock);
  }
  return due;
}

/** Does what `reachNext` and `cancel` would, where one clock runs out clearly later than now and before the others. Else -1. */
export function takeLoneFirst(agenda: Agenda): number {
  const { now, high, low, heap, position } = agenda;
  const size = heap.length - 1;
  if (size < 0 || agenda.due.length > 0) return -1;
  const first = heap[0];
  const time = high[first];
  const clear = time * (1 + 4 * Number.EPSILON) + 2 * TIE * agenda.delay[first];
  if (!(time > now[0] * (1 + 4 * Number.EPSILON))) return -1;
  if ((size > 0 && high[heap[1]] <= clear) || (size > 1 && high[heap[2]] <= clear)) return -1;
  now[0] = time;
  now[1] = low[first];
  agenda.streak = 1;
  const last = heap[size];
  const lastTime = high[last];
  let at = 0;
  for (let child = 1; child < size; child = 2 * at + 1) {
    // Without a branch, which a processor would guess wrong half of the time. `last` still stands at the end.
    const left = high[heap[child]];
    const right = high[heap[child + 1]];
    if (left !== right) child += +(right < left);
    else if (low[heap[child + 1]] < low[heap[child]]) child++;
    const clock = heap[child];
    if (high[clock] >= lastTime && !earlier(agenda, clock, last)) break;
    heap[at] = clock;
    position[clock] = at;
    at = child;
  }
  heap[at] = last;
  position[last] = at;
  position[first] = -1;
  heap.pop();
  return first;
}

export function makeDue({ position, due }: Agenda, clock: number): void {
  position[clock] = ~(due.push(clock) - 1);
}

/** What was lost in `sum = a + b`, exactly. */
function roundingOf(a: number, b: number, sum: number): number {
  const partOfB = sum - a;
  return a - (sum - partOfB) + (b - partOfB);
}

function earlier({ high, low }: Agenda, a: number, b: number): boolean {
  return high[a] < high[b] || (high[a] === high[b] && low[a] < low[b]);
}

/** Puts a clock in the hole of the heap at `hole`, or wherever it then rises to, and says where. */
function rise({ heap, position, high, low }: Agenda, clock: number, hole: number): number {
  const time = high[clock];
  let at = hole;
  while (at > 0) {
    const parent = heap[(at - 1) >> 1];
    if (time > high[parent] || (time === high[parent] && low[clock] >= low[parent])) break;
    heap[at] = parent;
    position[parent] = at;
    at = (at - 1) >> 1;
  }
  heap[at] = clock;
  position[clock] = at;
  return at;
}

/** Likewise, but it may sink too. */
function settle(agenda: Agenda, clock: number, hole: number): void {
  const { heap, position } = agenda;
  let at = rise(agenda, clock, hole);
  for (let child = 2 * at + 1; child < heap.length; child = 2 * at + 1) {
    if (child + 1 < heap.length && earlier(agenda, heap[child + 1], heap[child])) child++;
    if (!earlier(agenda, heap[child], clock)) break;
    heap[at] = heap[child];
    position[heap[at]] = at;
    at = child;
  }
  heap[at] = clock;
  position[clock] = at;
}
