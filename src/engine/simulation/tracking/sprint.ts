import { formulaSource, instantiate } from '../../model/source';
import { FAMILIES } from '../../stats/families';
import { uniform } from '../../stats/random';
import { exponential } from '../../stats/ziggurat';
import { ON_TIME, passTime, timeToNext } from '../general/agenda';
import type { Clocks } from '../general/clocks';
import { OutcomeWriter } from './outcome-source';
import type { Recorder } from '../recorder';
import type { Halt, Run } from '../run';
import { stencilsOf } from './stencils';
import { STREAK_STEP } from '../timeless';
import type { Tracker } from './tracker';

/** Where a call of `advance` has got to, and its limits. */
export interface Stint {
  elapsed: number;
  done: number;
  streak: number;
  firings: number;
  until: number;
  low: number;
  high: number;
  /** The agenda's time at the start. */
  startHigh: number;
  startLow: number;
}

/** Makes the table kernel's steps, draw for draw, up to one that is out of the ordinary. It may come to a halt instead. */
export type Sprint = (run: Run, stint: Stint) => Halt | undefined;

export interface SprintParts {
  tracker: Tracker;
  clocks?: Clocks;
  recorder?: Recorder;
  sampled: boolean;
  /** A firing and its clocks, by the tables. */
  fire: (t: number, bag: number, run: Run) => void;
}

/** Keeps an engine from sharing code between kernels, which could then not take their arrays for constants. */
let sprints = 0;

/**
 * Generated code for a net of any size that reads neither dates nor the time. The outcomes of a large net are of a few
 * kinds, however it was written, and each kind is one function. Undefined where code may not be generated.
 */
export function sprintFor({ tracker, clocks, recorder, sampled, fire }: SprintParts): Sprint | undefined {
  const { lottery, integrals, rule, gauge } = tracker;
  const { firstOutcome } = rule.tables;
  const owners = rule.model.transitions.flatMap(({ bags }, t) => bags.map(() => t));
  const writer = new OutcomeWriter(tracker);
  const { bodies, index, wholes, fractions } = stencilsOf(owners.length, (at) => writer.source(owners[at], at));
  const hasBags = owners.length > rule.model.transitions.length;
  const { timed } = lottery;
  const leavesBand =
    gauge &&
    `const reading = ${formulaSource(gauge, (at) => `V[${at}]`)}; if (reading < low || reading >= high) break;`;
  const passing = `if (due <= wait) t = clocks.expire(V, R); else passTime(agenda, wait);
    elapsed = Math.min(span, now[0] - startHigh + (now[1] - startLow));`;
  const source = `
    ${bodies.map((body, at) => `function fire${at}(row, R, sums, running) { ${body} return true; }`).join('\n')}
    ${PICKING}
    return (run, stint) => {
      const { firings, until, low, high, startHigh, startLow } = stint, { random: R, sums, counts } = run;
      const span = until - run.time;
      ${clocks ? 'const { agenda, running } = clocks.state, { now } = agenda;' : 'const running = undefined;'}
      let elapsed = +stint.elapsed, done = stint.done, streak = stint.streak, halt;
      for (NOW[0] = elapsed; ; ) {
        const level = ${timed > 32 ? 'lottery.level()' : timed > 0 ? `Math.min(Math.clz32(OCCUPIED[0]), ${timed})` : 0};
        const total = NODES[BASES[level] + 1];
        if (!(total < Infinity)) break;
        let t = -1;
        if (level < ${timed}) {
          if (((streak + 1) & ${STREAK_STEP - 1}) === 0) break;
          streak++;
        } else {
          streak = 0;
          if (integrals.staleCount > 0) integrals.readStale(sums, elapsed);
          ${leavesBand ?? ''}
          const due = ${clocks ? 'timeToNext(agenda)' : 'Infinity'};
          if (done >= firings || (total === 0 && due === Infinity)) break;
          const wait = total === 0 || due === 0 ? Infinity : ${sampled ? 'exponential(R)' : 1} / total;
          if (due <= wait ? elapsed + due > span + ${ON_TIME} * until : elapsed + wait > span) { halt = 'time'; break; }
          ${recorder ? 'recorder.stay(M, Math.min(due, wait, span - elapsed), run);' : ''}
          ${clocks ? passing : 'elapsed += wait;'}
          NOW[0] = elapsed;
          ${clocks ? 'if (t < -1) { done++; continue; }' : ''}
        }
        if (t < 0) t = pick(level, R);
        const bag = ${hasBags ? 'tracker.pickBag(t, R)' : 0}, outcome = ${hasBags ? 'FIRST[t] + bag' : 't'};
        ${recorder ? "if (recorder.firing(t, M, run)) { halt = 'fired'; streak = 0; }" : ''}
        const row = INDEX[2 * outcome + 1];
        let fired = false;
        switch (INDEX[2 * outcome]) {
          ${bodies.map((_, at) => `case ${at}: fired = fire${at}(row, R, sums, running); break;`).join('\n')}
        }
        done++;
        if (fired) counts[t]++;
        else { fire(t, bag, run); if (!tracker.sumsFollow) break; }
        ${recorder ? 'if (halt) break;' : ''}
      }
      stint.elapsed = elapsed; stint.done = done; stint.streak = streak;
      return halt;
    }; // ${sprints++}`;
  const doubles = (count: number): Float64Array => new Float64Array(count);
  const bindings = {
    ...{ tracker, lottery, integrals, clocks, recorder, fire, watchers: tracker.watchers },
    ...{ uniform, exponential, passTime, timeToNext, FAMILIES, LAWS: writer.laws },
    ...{ V: tracker.variables, M: tracker.marking, KNOWN: tracker.known, F: tracker.factors },
    ...{ AWAKE: tracker.awake, BEHIND: tracker.awakeBehind, WATCHING: tracker.watchers.count },
    ...{ NODES: lottery.nodes, BASES: lottery.bases, OCCUPIED: lottery.occupied },
    ...{ ENTRANTS: lottery.entrants.items, STARTS: lottery.entrants.start, TIMED: timed },
    ...{ VALUES: integrals.values, SINCE: integrals.since, NOW: doubles(1), BEFORE: doubles(4), DRAW: doubles(1) },
    ...{ INDEX: index, WHOLES: wholes, FRACTIONS: fractions, FIRST: firstOutcome },
  };
  // Asking for its buffer moves a small array off the heap, to an address that the compiler can count on.
  for (const each of Object.values(bindings)) if (ArrayBuffer.isView(each)) Reflect.get(each, 'buffer');
  return instantiate(source, bindings) as Sprint | undefined;
}

/** `Lottery.pick` and `SumTree.pick`. */
const PICKING = `
  function pickIn(tree) {
    const base = BASES[tree], leaves = (BASES[tree + 1] - base) >> 1;
    let rest = DRAW[0] * NODES[base + 1], node = 1;
    while (node < leaves) {
      const first = node << 2, at = (base + first) | 0;
      const one = (BEFORE[1] = NODES[at]), two = (BEFORE[2] = one + NODES[at + 1]), three = (BEFORE[3] = two + NODES[at + 2]);
      const passed = (+(rest >= one) + +(rest >= two) + +(rest >= three)) | 0;
      rest -= BEFORE[passed];
      node = (first + passed) | 0;
    }
    while (NODES[base + node] === 0) node--;
    return ENTRANTS[STARTS[tree] + node - leaves];
  }
  function pick(level, R) {
    DRAW[0] = uniform(R);
    const isAlone = STARTS[level + 1] - STARTS[level] === 1;
    const entrant = isAlone ? ENTRANTS[STARTS[level]] : pickIn(level);
    if (entrant >= 0) return entrant;
    if (!isAlone) DRAW[0] = uniform(R);
    return pickIn(TIMED + 1 + ~entrant);
  }`;
