import { variablesOf } from '../../net/expression/formula';
import { exactKey } from '../../net/groups';
import { FiringRule } from '../model/firing-rule';
import type { Model } from '../model/model';
import { fireSource, formulaSource, instantiate, intensitySource, sharesSource, type Site } from '../model/source';
import { uniform } from '../stats/random';
import { exponential } from '../stats/ziggurat';
import {
  clocksTouched,
  hasClocks,
  needsAgenda,
  placesChanged,
  readingSchedules,
  transitionsReading,
} from './dependencies';
import { explainFiring, explainIntensities } from './faults';
import { crowdIn, SMALL_NET } from './tracking/gates';
import { passTime, timeToNext } from './general/agenda';
import { Clocks, STEPPED } from './general/clocks';
import { Dormancy } from './general/dormancy';
import { clockedStay, CLOCKS_BEFORE_LOOP, clocksMatch, clocksRenewed, type Dialect } from './general/source';
import { LONGEST_SOURCE } from './tracking/integrals';
import { levelsOf } from './tracking/lottery';
import { Recorder } from './recorder';
import type { Loop, Probe } from './run';
import { hasDates, nowSlot } from './slots';
import { powerOfTwoFrom } from './sum-tree';
import { splitByTime } from './time-integrals';
import { tokenDialect } from './tokens/source';
import type { Tokens } from './tokens/tokens';
import { checkTimeless, STREAK_STEP } from './timeless';

// The table kernel's sum trees and dependency lists, unrolled for one net. Both make the same draws, so a stream
// gives the same path in either, short of a draw that falls within rounding of a boundary. The state lies in arrays that the compiler sees as constants:
// V holds the marking, the intensities and the trees' sums; S the integrals; C the counts; R the stream.

/** Bytes. Chromium packs the small buffers of all its workers together, and cores that write to one line stall each other. */
const CACHE_LINE = 128;

/** An engine compiles a source best the first time that it is loaded, so runs of the same net share a kernel. */
const KERNELS_KEPT = 8;
const recent = new Map<string, Loop>();

/** A node of a sum tree: where its sum is kept, and the transitions below it. */
interface Node {
  at: string;
  members: number[];
  halves?: [Node, Node];
}

const variable = (index: number): string => `V[${index}]`;

/** Undefined for a net that is too large or that gains by gates, and where code may not be generated. */
export function generatedKernel(model: Model, probe: Probe, tokens?: Tokens): Loop | undefined {
  const { places, transitions } = model;
  if (transitions.length > SMALL_NET || crowdIn(model) < Infinity) return undefined;
  const dialect = tokens && tokenDialect(tokens);
  if (tokens && !dialect) return undefined;
  const rule = tokens?.rule ?? new FiringRule(model);
  const written = (apart: boolean): string | undefined => new KernelWriter(rule, probe, apart, dialect).source();
  const source = written(false) ?? written(true);
  if (source === undefined) return undefined;
  // The names are not in the source, but they are in the messages of the rule that the kernel keeps.
  const timed = nowSlot(model) >= 0 || hasDates(model);
  const key = source + exactKey([places, transitions, timed && [probe, model.queries], probe.tallies]);
  const kernel = recent.get(key) ?? load(source, rule, probe, dialect);
  recent.delete(key);
  if (kernel) recent.set(key, kernel);
  if (recent.size > KERNELS_KEPT) recent.delete([...recent.keys()][0]);
  return kernel;
}

function load(source: string, rule: FiringRule, probe: Probe, dialect?: Dialect): Loop | undefined {
  const { places, transitions } = rule.model;
  // A small array made from a length lies on the heap, where it may move; one made from a buffer has a fixed address.
  const padded = (bytes: number): ArrayBuffer => new ArrayBuffer(bytes + 2 * CACHE_LINE);
  const doubles = (count: number): Float64Array => new Float64Array(padded(8 * count), CACHE_LINE, count);
  const V = doubles(places.length + 2 * transitions.length);
  const marking = V.subarray(0, places.length);
  const R = new Int32Array(padded(16), CACHE_LINE, 4);
  /** Lets the firing rule see the whole run. */
  const asking = (ask: () => void): void => {
    dialect?.handBack();
    ask();
    dialect?.takeOver(marking, R);
  };
  const advance = instantiate(source, {
    V,
    S: doubles(probe.integrands.length),
    C: doubles(transitions.length),
    R,
    M: marking,
    clocks: new Clocks(rule),
    dormancy: hasDates(rule.model) && new Dormancy(rule, probe.gauge),
    varying: splitByTime(rule.model, probe.integrands).varying,
    recorder: probe.tallies && new Recorder(rule.model, probe),
    uniform,
    exponential,
    passTime,
    timeToNext,
    checkTimeless: (streak: number) => asking(() => checkTimeless(rule, marking, streak)),
    explainIntensities: () => asking(() => explainIntensities(rule, marking)),
    explainFiring: (t: number, bag: number) => explainFiring(rule, t, bag, marking),
    dialect,
    ...dialect?.bindings,
  }) as Loop['advance'] | undefined;
  return advance && { advance };
}

class KernelWriter {
  private readonly model: Model;
  private readonly readers: number[][];
  private readonly roots: Node[];
  private readonly routines: string[] = [];
  private readonly changed: Set<number>[];
  /** By outcome, in a net with general delays. */
  private readonly touched?: ReturnType<typeof clocksTouched>;
  private nextVariable: number;

  constructor(
    private readonly rule: FiringRule,
    private readonly probe: Probe,
    /** Each outcome is a function of its own, which costs a call but keeps the loop short. */
    private readonly apart: boolean,
    private readonly dialect?: Dialect,
  ) {
    this.model = rule.model;
    this.readers = transitionsReading(this.model);
    this.changed = placesChanged(this.model);
    this.touched = needsAgenda(this.model) ? clocksTouched(this.model) : undefined;
    this.nextVariable = this.model.places.length + this.model.transitions.length;
    this.roots = levelsOf(rule).map((members) => this.tree([...members]));
  }

  /** Undefined when some function would be too long. */
  source(): string | undefined {
    const { places, transitions } = this.model;
    const timed = this.roots.length - 1;
    const copy = (to: string, from: string, count: number): string =>
      `for (let i = 0; i < ${count}; i++) ${to}[i] = ${from}[i];`;
    const state: [string, string, number][] = [
      ['V', 'run.marking', places.length],
      ['S', 'run.sums', this.probe.integrands.length],
      ['C', 'run.counts', transitions.length],
      ['R', 'run.random', 4],
    ];
    const levels = this.roots.map(({ at }, level) => `if (total === 0) { total = ${at}; level = ${level}; }`);
    const [holding, step, refresh] = [this.holding(), this.step(), this.refresh(new Set(transitions.keys()))];
    const bodies = [holding + step, refresh, ...this.routines];
    if (bodies.some(({ length }) => length > LONGEST_SOURCE)) return undefined;
    return `
      ${this.routines.join('\n')}
      function load(run) {
        ${this.touched ? 'clocks.load(run);' : ''}
        ${state.map(([own, other, count]) => copy(own, other, count)).join('\n')}
        ${this.dialect ? 'dialect.takeOver(M, R);' : ''}
        ${refresh}
      }
      function store(run) {
        ${this.dialect ? 'dialect.handBack(); tokens.readings.leave(M);' : ''}
        ${state.map(([own, other, count]) => copy(other, own, count)).join('\n')}
      }
      function loop(run, firings, until, low, high) {
        const span = until - run.time;
        let elapsed = 0, done = 0, streak = run.streak, halt = '';
        ${this.touched ? CLOCKS_BEFORE_LOOP : ''} ${this.dialect?.beforeLoop ?? ''}
        for (; ; done++) {
          let total = 0, level = 0, t = -1;
          ${levels.join('\n')}
          if (!(total < Infinity)) explainIntensities();
          if (level < ${timed}) {
            if ((++streak & ${STREAK_STEP - 1}) === 0) {
              checkTimeless(streak);
              ${this.probe.interruptible ? "if (done >= firings) { halt = 'firings'; break; }" : ''}
            }
          } else {
            streak = 0;
            ${holding}
          }
          ${step}
          ${this.probe.stops ? "if (halt === 'fired') { done++; streak = 0; break; }" : ''}
        }
        run.firings += done;
        run.streak = streak;
        const ranOn = halt === 'time' || (halt === 'dead' && until < Infinity);
        run.time = ranOn ? until : Math.min(until, run.time + elapsed);
        ${this.setNow('run.time')}
        return halt;
      }
      return (run, firings, until = Infinity, low = -Infinity, high = Infinity) => {
        load(run);
        const halt = loop(run, firings, until, low, high);
        store(run);
        return halt;
      };`;
  }

  private tree(members: number[]): Node {
    if (members.length === 0) return { at: '0', members };
    if (members.length === 1) return { at: variable(this.model.places.length + members[0]), members };
    const half = powerOfTwoFrom(members.length) / 2;
    const halves: [Node, Node] = [this.tree(members.slice(0, half)), this.tree(members.slice(half))];
    return { at: variable(this.nextVariable++), members, halves };
  }

  /** What happens in a tangible marking before a transition is chosen. */
  private holding(): string {
    const { model, probe } = this;
    const { gauge, holding } = probe;
    const { steady: integrands, varying } = splitByTime(model, probe.integrands);
    const rest = (stay: string): string =>
      (varying ? `varying(S, M, run.time + elapsed, run.time + (elapsed + ${stay}));` : '') +
      (probe.tallies?.some(({ stays }) => stays.length > 0) ? `recorder.stay(M, ${stay}, run);` : '');
    const read = new Set<number>();
    for (const integrand of integrands) variablesOf(integrand, read);
    // Read before any sum is written, so that the compiler can share what integrands have in common.
    const reads = [...read].map((index) => `const x${index} = ${variable(index)};`);
    const sums = integrands.map((each, i) => `S[${i}] += stay * ${formulaSource(each, (index) => `x${index}`)};`);
    const integrate = [...reads, ...sums].join('\n');
    const halts = `
      const reading = ${gauge ? formulaSource(gauge, variable) : 'NaN'};
      if (reading < low || reading >= high) { halt = 'gauge'; break; }
      if (done >= firings) { halt = 'firings'; break; }`;
    // A date may change the schedules before the stay is added, so they are read first.
    if (hasDates(model))
      return halts + reads.join('') + clockedStay(model, sums.join(''), rest) + this.setNow('now[0]');
    if (this.touched) return halts + clockedStay(model, integrate, rest, this.dialect) + this.setNow('now[0]');
    return `${halts}
      let stay = total === 0 ? Infinity : ${holding === 'sampled' ? 'exponential(R)' : '1'} / total;
      const last = total === 0 || elapsed + stay > span;
      if (last) {
        halt = total === 0 ? 'dead' : 'time';
        stay = span - elapsed;
        if (stay === Infinity || stay === 0) break;
      }
      ${integrate}
      ${rest('stay')}
      if (last) break;
      elapsed += stay;
      ${this.setNow('run.time + elapsed')}`;
  }

  private setNow(time: string): string {
    const slot = nowSlot(this.model);
    return slot < 0 ? '' : `${variable(slot)} = ${time};`;
  }

  /** Chooses a transition, unless a clock has, and fires it. */
  private step(): string {
    const choose = (chosen: (t: number) => string): string => {
      const choices = this.roots.map((root, level) => `case ${level}: ${this.choice(root, chosen)} break;`);
      return `let rest = uniform(R) * total; switch (level) { ${choices.join('\n')} }`;
    };
    if (!this.touched) return choose((t) => this.firing(t));
    const firings = this.model.transitions.map((_, t) => `case ${t}: { ${this.firing(t)} } break;`);
    const sleepers = readingSchedules(this.model);
    const clocked = sleepers.filter((t) => hasClocks(this.model.transitions[t]));
    const step = `case ${STEPPED}: ${this.refresh(new Set(sleepers))} ${clocksMatch(this.model, clocked, variable)}`;
    return `if (t === -1) { ${choose((t) => `t = ${t};`)} }
      switch (t) { ${firings.join('\n')} ${sleepers.length > 0 ? step : ''} }`;
  }

  private choice({ members, halves }: Node, chosen: (t: number) => string): string {
    if (!halves) return members.map(chosen).join('');
    const [left, right] = halves;
    return `if (rest < ${left.at} || ${right.at} === 0) { ${this.choice(left, chosen)} }
      else { rest -= ${left.at}; ${this.choice(right, chosen)} }`;
  }

  private firing(t: number): string {
    const { model, dialect } = this;
    const transition = model.transitions[t];
    const site = (bag: number): Site => ({
      tokens: variable,
      fault: `explainFiring(${t}, ${bag});`,
    });
    const outcomes = transition.bags.map((_, at) => {
      const outcome = this.rule.tables.firstOutcome[t] + at;
      const affected = [...this.changed[outcome]].flatMap((place) => this.readers[place]);
      const touched = this.touched?.(outcome) ?? [];
      const matches = dialect ? touched.map((u) => dialect.match(u)).join(' ') : clocksMatch(model, touched, variable);
      const counts = fireSource(model, t, at, site(at));
      const code = `${dialect?.fire(t, at, counts) ?? counts} ${this.refresh(new Set(affected))} ${clocksRenewed(model, t)} ${matches}`;
      if (!this.apart) return code;
      const running = dialect?.locals ?? (this.touched ? 'running' : '');
      this.routines.push(`function fire${t}_${at}(${running}) { ${code} }`);
      return `fire${t}_${at}(${running});`;
    });
    if (outcomes.length === 1) return `${this.recording(t)} ${outcomes[0]}`;
    const picks = outcomes.map((_, bag) => `if (draw >= 0 && $share${bag} > 0) bag = ${bag}; draw -= $share${bag};`);
    return `${this.recording(t)} ${sharesSource(model, t, site(0))}
      let draw = uniform(R), bag = 0; ${picks.join(' ')}
      switch (bag) { ${outcomes.map((outcome, bag) => `case ${bag}: ${outcome} break;`).join('\n')} }`;
  }

  /** What is noted just before a firing. */
  private recording(t: number): string {
    const { impulses = [], stops, tallies } = this.probe;
    const marking = this.model.transitions[t].calendar ? `clocks.markingAt(${t}, M)` : undefined;
    const tokens = marking ? (place: number) => `${marking}[${place}]` : variable;
    const sums = impulses.flatMap(({ column, transition, value }) =>
      transition === t ? `S[${column}] += ${formulaSource(value, tokens)};` : [],
    );
    if (tallies?.some(({ firings }) => firings.some(({ transition }) => transition === t)))
      sums.push(`recorder.sample(${t}, ${marking ?? 'M'}, run);`);
    return `${this.dialect?.choose(t) ?? ''} C[${t}]++; ${sums.join(' ')} ${stops?.includes(t) ? "halt = 'fired';" : ''}`;
  }

  /** A block that works out these intensities again, and the sums above them. A general delay's stays 0. */
  private refresh(affected: Set<number>): string {
    const lines: string[] = [];
    const visit = ({ at, members, halves }: Node): string => {
      if (!members.some((t) => affected.has(t) && !hasClocks(this.model.transitions[t]))) return at;
      const operands = halves?.map(visit);
      const name = `n${lines.length}`;
      const site = { tokens: variable, fault: `${name} = NaN; break $done;` };
      const known = operands ? operands.join(' + ') : this.dialect?.intensity(members[0]);
      const value = known ? `${name} = ${known};` : intensitySource(this.model, members[0], name, site);
      lines.push(`let ${name}; ${value} ${at} = ${name};`);
      return name;
    };
    this.roots.forEach(visit);
    return `{ ${lines.join(' ')} }`;
  }
}
