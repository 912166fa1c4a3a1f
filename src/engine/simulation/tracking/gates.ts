import { conjuncts, constant, infix, type Formula } from '../../../net/expression/formula';
import { exactKey, groupBy, remembered } from '../../../net/groups';
import { allOf } from '../../model/busy-servers';
import { mapFormulas } from '../../model/formulas';
import type { Model, ModelTransition } from '../../model/model';
import { boundsOf, hasFixedArcs, type Bound } from '../../model/tables';
import { hasClocks, hasRecords, transitionsReading } from '../dependencies';
import { firstSlot, readsNow } from '../slots';
import type { Subtotals } from './subtotals';

/** Up to here a net may run as generated code. */
export const SMALL_NET = 64;
/** What more transitions than these read is shared. */
const CROWD = 16;

/** What some transitions of one priority all ask of a marking, and a factor of all their rates. */
export interface Gate {
  members: number[];
  bounds: Bound[];
  guard?: Formula;
  factor?: Formula;
}

/** Transitions as the product of a part of their own and a gate, if they have one. All formulas read subtotals. */
export interface Gated {
  whole: ModelTransition[];
  /** Without the gate's guard and factor. Of its arcs' bounds, only `bounds` are its own. */
  own: ModelTransition[];
  bounds: Bound[][];
  gates: Gate[];
}

interface Factor {
  operator: '*' | '/';
  formula: Formula;
}

/** One thing that a transition might share. Equal ones have the same number. */
interface Part {
  id: number;
  bound?: Bound;
  condition?: Formula;
  factor?: Factor;
}

/** The readers beyond which a kernel treats a place as shared. Infinity where generated code does better. */
export function crowdIn(model: Model): number {
  const { transitions } = model;
  if (hasRecords(model)) return Infinity;
  if (transitions.length > SMALL_NET) return CROWD;
  const isPlain = (each: ModelTransition): boolean =>
    hasFixedArcs(each) && !each.guard && each.rate.kind === 'constant' && each.servers.kind === 'constant';
  const pays = transitions.some(hasClocks) && transitions.every(isPlain);
  return pays && transitionsReading(model).some(({ length }) => length > CROWD) ? CROWD : Infinity;
}

export function withGates(model: Model, subtotals: Subtotals, crowd: number): Gated {
  const isPositive = positiveTest(model);
  const whole = model.transitions.map((each) =>
    mapFormulas(each, (formula) =>
      subtotals.shortened(formula, formula === each.rate && isPositive(formula) ? 'roughly' : 'exactly'),
    ),
  );
  const ids = new Map<string, number>();
  const idOf = (key: string): number => remembered(ids, key, () => ids.size);
  // The time changes without notice.
  const idIn = (formula: Formula, key: unknown): number =>
    formula.kind === 'constant' || readsNow(model, formula) ? -1 : idOf(exactKey(key));
  const parts = whole.map((each, t): Part[] => [
    ...boundsOf(model, each).map((bound) => ({ id: idOf(`${bound.place} ${bound.least} ${bound.most}`), bound })),
    ...(each.guard ? conjuncts(each.guard) : []).map((condition) => ({ id: idIn(condition, condition), condition })),
    ...factorsOf(each.rate, isPositive(model.transitions[t].rate), isPositive).map((factor) => ({
      id: idIn(factor.formula, factor),
      factor,
    })),
  ]);
  const users = new Int32Array(ids.size);
  for (const each of parts) for (const { id } of each) if (id >= 0) users[id]++;
  const candidates = parts.map((each) =>
    each.filter(({ id }) => id >= 0 && users[id] > crowd).sort((a, b) => users[b.id] - users[a.id] || a.id - b.id),
  );
  const gated: Gated = { whole, own: [...whole], bounds: parts.map((each) => joined(each).bounds), gates: [] };
  /** The members agree in their first `depth` candidates. A crowd that agrees in the next one too gets a gate of its own. */
  const divide = (members: number[], depth: number): void => {
    const rest: number[] = [];
    for (const [id, some] of groupBy(members, (t) => candidates[t].at(depth)?.id)) {
      if (id !== undefined && some.length > crowd) divide(some, depth + 1);
      else for (const t of some) rest.push(t);
    }
    if (depth === 0 || rest.length === 0) return;
    gated.gates.push({ members: rest, ...joined(candidates[rest[0]].slice(0, depth)) });
    for (const t of rest) {
      const shared = candidates[t].slice(0, depth);
      const { bounds, guard, factor = constant(1) } = joined(parts[t].filter((part) => !shared.includes(part)));
      gated.own[t] = { ...whole[t], guard, rate: shared.some((part) => part.factor) ? factor : whole[t].rate };
      gated.bounds[t] = bounds;
    }
  };
  for (const members of groupBy(whole.keys(), (t) => (hasClocks(whole[t]) ? -1 : whole[t].priority)).values())
    divide(members, 0);
  return gated;
}

function joined(parts: Part[]): Omit<Gate, 'members'> {
  const conditions = parts.flatMap(({ condition }) => condition ?? []);
  const factors = parts.flatMap(({ factor }) => factor ?? []);
  const [operands, operators] = [factors.map(({ formula }) => formula), factors.map(({ operator }) => operator)];
  return {
    bounds: parts.flatMap(({ bound }) => bound ?? []),
    guard: conditions.length > 0 ? allOf(conditions) : undefined,
    factor: factors.length > 0 ? infix([constant(1), ...operands], operators) : undefined,
  };
}

/** At most one of them can be negative, so that the product is out of range or 0 if a part is out of range. */
function factorsOf(rate: Formula, areAllPositive: boolean, isPositive: (formula: Formula) => boolean): Factor[] {
  const split = (formula: Formula, operator: Factor['operator']): Factor[] =>
    operator === '*' && formula.kind === 'infix' && formula.operators.every((each) => each === '*' || each === '/')
      ? formula.operands.flatMap((each, at) => split(each, formula.operators[at - 1] === '/' ? '/' : '*'))
      : [{ operator, formula }];
  const factors = split(rate, '*');
  const signed = areAllPositive ? [] : factors.filter(({ formula }) => !isPositive(formula));
  const isSafe = signed.length <= 1 && signed.every(({ formula }) => formula.kind !== 'constant');
  return isSafe ? factors : [{ operator: '*', formula: rate }];
}

/** For formulas that only add, multiply and divide tokens and constants above 0. */
function positiveTest(model: Model): (formula: Formula) => boolean {
  const [known, slots] = [new Map<Formula, boolean>(), firstSlot(model)];
  const isPositive = (formula: Formula): boolean => {
    if (formula.kind === 'constant') return formula.value >= 0 && formula.value < Infinity;
    if (formula.kind !== 'infix') return formula.kind === 'variable' && formula.index < slots;
    const { operators, operands } = formula;
    return remembered(
      known,
      formula,
      () => operators.every((each) => '+*/'.includes(each)) && operands.every(isPositive),
    );
  };
  return isPositive;
}
