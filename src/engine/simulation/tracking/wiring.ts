import { constantOf, substitute, variable, variablesOf, type Formula } from '../../../net/expression/formula';
import { remembered } from '../../../net/groups';
import { rowStarts } from '../../graph/arrays';
import { holdersOf } from '../../graph/sets';
import type { Model, ModelTransition } from '../../model/model';
import { hasFixedArcs, placesInIntensity, placesRead, type Bound } from '../../model/tables';
import { hasClocks, hasRecords } from '../dependencies';
import { withGates, type Gated } from './gates';
import { weighted } from '../rewards';
import type { Probe } from '../run';
import { Subtotals, type Subtotal } from './subtotals';

/** What a change of a variable bears on. An effect is one of these, plus `KINDS` times a number. */
export const TRANSITION = 0;
export const SUM = 1;
export const SUBTOTAL = 2;
export const GATE = 3;
export const INTEGRAND = 4;
const WATCHERS = 5;
const KINDS = 8;

/**
 * What depends on what in a net and a probe. The variables are the places, the transitions' own intensities, the
 * subtotals, and the gates.
 */
export interface Wiring extends Gated {
  subtotals: Subtotal[];
  firstGate: number;
  size: number;
  /** By transition, or -1. */
  gateOf: Int32Array;
  /** By transition: its own intensity when its bounds hold and nothing else matters, or -1. */
  plain: Float64Array;
  /** Rows for the transitions, and then for the gates. A transition's bounds on shared places begin at `shared`. */
  limits: { start: Int32Array; shared: Int32Array; place: Int32Array; least: Float64Array; most: Float64Array };
  /** By transition: the shared variables that it reads, but for its gate's. */
  watched: number[][];
  /** By variable. A coefficient is for a `SUM`. */
  effects: { start: Int32Array; items: Int32Array; coefficients: Float64Array };
  /** See `Integrals`. */
  integrands: Formula[];
  integrandGates: Int32Array;
  gauge?: Formula;
}

export function wiringOf(model: Model, probe: Probe, crowd: number): Wiring {
  const { places, transitions } = model;
  const subtotals = new Subtotals(model, places.length + transitions.length);
  // Bindings read the model's own formulas, and see to their clocks.
  const byBindings = hasRecords(model);
  const gated = byBindings ? ungated(model) : withGates(model, subtotals, crowd);
  const { own, bounds, gates } = gated;
  const gateOf = new Int32Array(transitions.length).fill(-1);
  for (const [gate, { members }] of gates.entries()) for (const t of members) gateOf[t] = gate;
  const gateBehind = (index: number): number => gateOf[index - places.length] ?? -1;
  const readsGated = (formula: Formula): boolean =>
    gates.length > 0 && [...variablesOf(formula)].some((index) => gateBehind(index) >= 0);
  const shortened = (formula: Formula): Formula =>
    readsGated(formula) ? formula : subtotals.shortened(formula, 'roughly');
  const [short, shortGauge] = [probe.integrands.map(shortened), probe.gauge && shortened(probe.gauge)];
  const firstGate = subtotals.first + subtotals.parts.length;
  const size = firstGate + gates.length;
  const throughGates = (formula: Formula): Formula =>
    readsGated(formula)
      ? substitute(formula, (index) =>
          gateBehind(index) < 0 ? undefined : weighted(variable(firstGate + gateBehind(index)), variable(index)),
        )
      : formula;
  const integrands = short.map((each) => (each.kind === 'variable' ? each : throughGates(each)));
  const integrated = new Map<number, number>();
  const integrandGates = Int32Array.from(short, (each) => {
    const gate = each.kind === 'variable' ? gateBehind(each.index) : -1;
    return gate < 0 ? -1 : remembered(integrated, gate, () => integrands.push(variable(firstGate + gate)) - 1);
  });

  const reads = own.map((each, t) =>
    byBindings && hasClocks(each) ? [] : [...ownReads(model, each, bounds[t], gateOf[t] >= 0)],
  );
  const readers = holdersOf(reads, size, (each) => each);
  const isShared = (index: number): boolean => readers[index].length > crowd;
  const watched = reads.map((each, t) => [
    ...each.filter(isShared),
    ...(gateOf[t] >= 0 && hasClocks(own[t]) ? [firstGate + gateOf[t]] : []),
  ]);
  const rows = readers.map((each, index) => (isShared(index) ? [] : each.map((t) => TRANSITION + KINDS * t)));
  for (const index of new Set(watched.flat())) rows[index].push(WATCHERS);
  for (const [at, { formula, terms }] of subtotals.parts.entries())
    for (const index of variablesOf(formula)) rows[index].push((terms ? SUM : SUBTOTAL) + KINDS * at);
  for (const [at, gate] of gates.entries()) {
    const read = new Set(gate.bounds.map(({ place }) => place));
    for (const formula of [gate.guard, gate.factor]) if (formula) variablesOf(formula, read);
    for (const index of read) rows[index].push(GATE + KINDS * at);
  }
  for (const [at, each] of integrands.entries())
    for (const index of variablesOf(each)) rows[index].push(INTEGRAND + KINDS * at);
  const coefficients = rows.flatMap((row, index) =>
    row.map((effect) => (effect % KINDS === SUM ? (subtotals.parts[effect >> 3].terms?.get(index) ?? 0) : 0)),
  );

  const sorted = bounds.map((each) => each.toSorted((a, b) => Number(isShared(a.place)) - Number(isShared(b.place))));
  const limitRows = [...sorted, ...gates.map((gate) => gate.bounds)];
  const [start, limits] = [rowStarts(limitRows.map(({ length }) => length)), limitRows.flat()];
  return {
    ...gated,
    subtotals: subtotals.parts,
    firstGate,
    size,
    gateOf,
    plain: Float64Array.from(own, (each) =>
      !byBindings && isSingle(each) && !each.guard ? (constantOf(each.rate) ?? -1) : -1,
    ),
    limits: {
      start,
      shared: Int32Array.from(sorted, (each, t) => start[t] + each.filter(({ place }) => !isShared(place)).length),
      place: Int32Array.from(limits.map(({ place }) => place)),
      least: Float64Array.from(limits.map(({ least }) => least)),
      most: Float64Array.from(limits.map(({ most }) => most)),
    },
    watched,
    effects: {
      start: rowStarts(rows.map(({ length }) => length)),
      items: Int32Array.from(rows.flat()),
      coefficients: Float64Array.from(coefficients),
    },
    integrands,
    integrandGates,
    gauge: shortGauge && throughGates(shortGauge),
  };
}

function ungated({ transitions }: Model): Gated {
  return { whole: transitions, own: transitions, bounds: transitions.map(() => []), gates: [] };
}

/** Its arcs bear on it by their bounds alone. */
function isSingle(transition: ModelTransition): boolean {
  return hasFixedArcs(transition) && constantOf(transition.servers) === 1;
}

function ownReads(model: Model, own: ModelTransition, bounds: Bound[], isGated: boolean): Set<number> {
  const inputs = isSingle(own) ? [] : own.inputs;
  const read =
    isGated && hasFixedArcs(own)
      ? placesInIntensity(own, new Set([...bounds, ...inputs].map(({ place }) => place)))
      : placesRead(model, own);
  return own.delay?.speed ? variablesOf(own.delay.speed, read) : read;
}
