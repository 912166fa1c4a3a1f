import { SojournError } from '../../net/errors';
import { constantOf, evaluate, variablesOf, type Formula } from '../../net/expression/formula';
import { holdersOf } from '../graph/sets';
import { FiringRule } from '../model/firing-rule';
import type { Marking, Model } from '../model/model';
import { formulaSource, instantiate } from '../model/source';
import { uniform, type Stream } from '../stats/random';
import { hasClocks, listsOf, placesChanged, transitionsReading, type Lists } from './dependencies';
import type { Probe, Run } from './run';
import { readsSlot } from './slots';
import { Subtotals } from './subtotals';
import { SumTree } from './sum-tree';

/** Engines do not optimise a function much longer than this, and it would then be slower than tables. */
export const LONGEST_SOURCE = 36_000;
/** When more places than this differ, and an eighth of all, it is quicker to work everything out afresh. */
const MANY_PLACES = 32;

/**
 * A marking with its intensities and integrals, for nets of any size: a firing touches only what depends on the places
 * that it changes. General delays have no intensity here, and are left to their clocks.
 */
export class Tracker {
  /** The marking, the intensities and the subtotals: what an integrand or the gauge reads. */
  readonly variables: Float64Array;
  readonly marking: Marking;
  readonly gauge: Formula | undefined;
  private readonly subtotals: Subtotals | undefined;
  /** The transitions of each priority, highest first. The timed ones come last, even if there is none. */
  readonly levels: Int32Array[];
  readonly trees: SumTree[];
  /** By transition: its level, and its position there. */
  private readonly levelOf: Int32Array;
  private readonly positionOf: Int32Array;
  private readonly changed: Lists;
  private readonly transitionsOf: Lists;
  private readonly integrandsOf: Lists;
  /** By integrand: the variable that it is, or -1; its value; and since when, by the time within this call. */
  private readonly plain: Int32Array;
  private readonly values: Float64Array;
  private readonly since: Float64Array;
  /** The integrands to read again in the next tangible marking, as a list and as flags. */
  private readonly stale: Int32Array;
  private readonly isStale: Uint8Array;
  private staleCount = 0;
  /** Puts an integrand's present value in `values`. */
  private readonly read: (i: number) => void;

  constructor(
    model: Model,
    probe: Probe,
    readonly rule = new FiringRule(model),
  ) {
    const { places, transitions } = model;
    const subtotals = new Subtotals(places.length + transitions.length);
    // The time changes without notice.
    const shortened = (formula: Formula): Formula =>
      readsSlot(model, formula) ? formula : subtotals.shortened(formula);
    const integrands = probe.integrands.map(shortened);
    this.gauge = probe.gauge && shortened(probe.gauge);
    this.subtotals = subtotals.count > 0 ? subtotals : undefined;
    this.variables = new Float64Array(places.length + transitions.length + subtotals.count);
    this.marking = this.variables.subarray(0, places.length);
    this.levels = levelsOf(this.rule);
    this.trees = this.levels.map(({ length }) => new SumTree(length));
    this.levelOf = new Int32Array(transitions.length);
    this.positionOf = new Int32Array(transitions.length);
    for (const [level, members] of this.levels.entries()) {
      for (const [position, t] of members.entries()) [this.levelOf[t], this.positionOf[t]] = [level, position];
    }
    this.changed = listsOf(placesChanged(model));
    const tracked = (t: number): boolean => !hasClocks(transitions[t]);
    this.transitionsOf = listsOf(transitionsReading(model).map((readers) => readers.filter(tracked)));
    this.integrandsOf = listsOf(holdersOf(integrands, this.variables.length, (each) => variablesOf(each)));
    this.plain = Int32Array.from(integrands, (each) => (each.kind === 'variable' ? each.index : -1));
    this.since = new Float64Array(integrands.length);
    this.stale = new Int32Array(integrands.length);
    this.isStale = new Uint8Array(integrands.length);
    this.values = Float64Array.from(integrands, (each) => constantOf(each) ?? NaN);
    this.read = integrandReader(integrands, this.variables, this.values);
    this.refreshAll();
  }

  /** Takes up a run. One that is much like the last costs little more than a look at each place. */
  load(from: Marking): void {
    const { marking } = this;
    const differing: number[] = [];
    for (let place = 0; place < marking.length; place++) if (marking[place] !== from[place]) differing.push(place);
    marking.set(from);
    if (differing.length > MANY_PLACES && differing.length > marking.length / 8) this.refreshAll();
    else for (const place of differing) this.touch(place);
    this.since.fill(0);
  }

  pickBag(t: number, random: Stream): number {
    const { firstOutcome } = this.rule.tables;
    return firstOutcome[t + 1] - firstOutcome[t] > 1 ? this.rule.pickBag(t, this.marking, uniform(random)) : 0;
  }

  /** Returns the outcome's number. */
  fire(t: number, bag: number, { counts }: Run): number {
    const { rule, marking } = this;
    rule.fire(t, bag, marking);
    counts[t]++;
    const { start, items } = this.changed;
    const outcome = rule.tables.firstOutcome[t] + bag;
    for (let k = start[outcome]; k < start[outcome + 1]; k++) this.touch(items[k]);
    return outcome;
  }

  /** Call it for a place that has changed otherwise than by `fire`. */
  touch(place: number): void {
    const { start, items } = this.transitionsOf;
    for (let k = start[place]; k < start[place + 1]; k++) this.refresh(items[k]);
    this.noteChange(place);
  }

  private refresh(t: number): void {
    const variable = this.marking.length + t;
    const intensity = this.intensity(t);
    if (intensity === this.variables[variable]) return;
    this.variables[variable] = intensity;
    this.trees[this.levelOf[t]].set(this.positionOf[t], intensity);
    this.noteChange(variable);
  }

  private refreshAll(): void {
    const { variables, marking } = this;
    const { transitions } = this.rule.model;
    for (const [level, members] of this.levels.entries()) {
      this.trees[level].setAll((position) => {
        const t = members[position];
        return (variables[marking.length + t] = hasClocks(transitions[t]) ? 0 : this.intensity(t));
      });
    }
    this.subtotals?.renewAll(variables);
    for (let variable = 0; variable < variables.length; variable++) this.markStale(variable);
  }

  private intensity(t: number): number {
    try {
      return this.rule.intensity(t, this.marking);
    } catch (error) {
      if (error instanceof SojournError) return NaN;
      throw error;
    }
  }

  private noteChange(variable: number): void {
    this.markStale(variable);
    this.subtotals?.follow(variable, this.variables, this.onSubtotal);
  }

  private readonly onSubtotal = (variable: number): void => this.noteChange(variable);

  private markStale(variable: number): void {
    const { start, items } = this.integrandsOf;
    for (let k = start[variable]; k < start[variable + 1]; k++) {
      if (this.isStale[items[k]] === 1) continue;
      this.isStale[items[k]] = 1;
      this.stale[this.staleCount++] = items[k];
    }
  }

  /** Call it in each tangible marking. `now` is the time since `load`. */
  readStale(sums: Float64Array, now: number): void {
    const { values, since, plain, variables } = this;
    while (this.staleCount > 0) {
      const i = this.stale[--this.staleCount];
      this.isStale[i] = 0;
      if (now > since[i]) sums[i] += values[i] * (now - since[i]);
      since[i] = now;
      if (plain[i] >= 0) values[i] = variables[plain[i]];
      else this.read(i);
    }
  }

  /** Brings every sum up to `now`, before the run is handed back. */
  flush(sums: Float64Array, now: number): void {
    const { values, since } = this;
    for (let i = 0; i < values.length; i++) if (now > since[i]) sums[i] += values[i] * (now - since[i]);
  }
}

/** As generated code where that is allowed and short, which gives the same bits several times faster. */
function integrandReader(integrands: Formula[], V: Float64Array, values: Float64Array): (i: number) => void {
  const cases = integrands.flatMap((each, i) =>
    'operands' in each ? [`case ${i}: values[${i}] = ${formulaSource(each, (index) => `V[${index}]`)}; break;`] : [],
  );
  const source = `return (i) => { switch (i) { ${cases.join('\n')} } };`;
  const generated = source.length <= LONGEST_SOURCE ? instantiate(source, { V, values }) : undefined;
  return (generated as ((i: number) => void) | undefined) ?? ((i) => void (values[i] = evaluate(integrands[i], V)));
}

/** The transitions of each priority, highest first, ending with the timed ones even when there is none. */
export function levelsOf({ tables: { levels } }: FiringRule): Int32Array[] {
  const members = levels.map(({ transitions }) => transitions);
  return levels.at(-1)?.priority === 0 ? members : [...members, new Int32Array(0)];
}
