import { constantOf, variablesOf, type Formula } from '../../../net/expression/formula';
import { COMPARISONS } from '../../../net/expression/operations';
import { formulasOf } from '../../../net/query';
import { formulasIn } from '../../model/formulas';
import type { Draw, Marking, Model, NewTokens } from '../../model/model';
import { isFixedDelay } from '../../model/tables';
import { upperQuantile, type Distribution } from '../../stats/distributions';
import { DelayShape, distributionIn, TOPS } from '../diagnostics/tails';

/** Of a draw's values, by the probability of a greater one. */
export type Range = [from: number, to: number];

/** Closer to 1 a probability has too few digits. */
const LOWER_TOPS = TOPS.filter((top) => top >= 1e-12);
const UPPER = TOPS.map((top): Range => [top / 10, top]);
const LOWER = LOWER_TOPS.map((top): Range => [1 - top, 1 - top / 10]);
export const MOST_RANGES = 64;

/** How the net uses the values that it draws for fields. */
export interface DrawUses {
  /** The numbers that they are compared with. */
  cuts: number[];
  /** Some use may make much of a value that looks like any other, as a division by it does. */
  isWild: boolean;
}

export function newTokensIn({ places, transitions }: Model): NewTokens[] {
  const made = transitions.flatMap(({ bags }) => bags.flatMap((bag) => bag.made ?? []));
  return [...made, ...places.flatMap(({ queue }) => queue?.initial ?? [])];
}

/** For a model with slots. Fields are told apart only by their position in the record, which errs on the safe side. */
export function drawUsesIn(model: Model): DrawUses {
  const { places, transitions, queries } = model;
  const all = newTokensIn(model);
  const drawnFields = new Set<number>();
  const isDrawn = (formula: Formula): boolean =>
    [...variablesOf(formula)].some((index) => {
      const holds = places.at(index)?.holds;
      if (holds?.kind === 'total') return isDrawn(holds.operands[1]);
      return holds?.kind === 'draw' || (holds?.kind === 'field' && drawnFields.has(holds.slot));
    });
  /** Whether it is one value that was drawn, and nothing else. */
  const isBare = (formula: Formula): boolean =>
    formula.kind === 'variable' ||
    (formula.kind === 'infix' && formula.operators.join() === '*' && constantOf(formula.operands[1]) === 1);
  const uses: DrawUses = { cuts: [], isWild: false };
  const changedFields = new Set<number>();
  for (let known = -1; known < drawnFields.size + changedFields.size;) {
    known = drawnFields.size + changedFields.size;
    for (const { place, values } of all)
      for (const [slot, value] of values.entries()) {
        // What decides a class has been seen to where it was decided.
        if (!isDrawn(value) || ['colour', 'bool'].includes(places[place].queue?.record.slots[slot].type.kind ?? ''))
          continue;
        drawnFields.add(slot);
        if (!isBare(value)) changedFields.add(slot);
      }
  }
  const isAsDrawn = (formula: Formula): boolean =>
    isBare(formula) &&
    [...variablesOf(formula)].every((index) => {
      const { holds } = places[index];
      return holds?.kind === 'draw' || (holds?.kind === 'field' && !changedFields.has(holds.slot));
    });
  const visit = (formula: Formula): void => {
    if (!('operands' in formula) || !isDrawn(formula)) return;
    const { operands } = formula;
    if (formula.kind === 'call') uses.isWild ||= !['if', 'min', 'max', 'abs', 'sqrt'].includes(formula.name);
    if (formula.kind === 'infix' && COMPARISONS.includes(formula.operators[0])) {
      const cuts = operands.flatMap((each) => constantOf(each) ?? []);
      if (cuts.length === 1 && operands.length === 2 && operands.some(isAsDrawn)) uses.cuts.push(cuts[0]);
      else uses.isWild = true;
    } else if (formula.kind === 'infix')
      uses.isWild ||= formula.operators.some((each, at) => each === '^' || (each === '/' && isDrawn(operands[at + 1])));
    operands.forEach(visit);
  };
  const totals = places.flatMap(({ holds }) => (holds?.kind === 'total' ? holds.operands[1] : []));
  const initial = all.flatMap(({ values }) => values);
  [...transitions.flatMap(formulasIn), ...queries.flatMap(formulasOf), ...totals, ...initial].forEach(visit);
  // A rate or a speed near 0 is a long delay, and so may any parameter but the length itself be.
  const paces = transitions.flatMap(({ rate, delay }) => [
    rate,
    delay?.speed ?? rate,
    ...(delay?.distribution === 'det' ? [] : (delay?.arguments ?? [])),
  ]);
  uses.isWild ||= [...paces, ...all.flatMap(({ draws }) => draws.flatMap((draw) => draw.arguments))].some(isDrawn);
  return uses;
}

/** The ranges of a draw that are rare and may matter. No two overlap. */
export class DrawRanges {
  readonly ranges: Range[] = [];
  private readonly fixed?: Distribution;
  /** No value strictly between these is in a range. */
  private readonly common: [number, number] = [Infinity, -Infinity];

  /** `marking` is one in which the draw is taken. */
  constructor(
    private readonly draw: Draw,
    { cuts, isWild }: DrawUses,
    marking: Marking,
  ) {
    const law = { ...draw, memory: 'enabling' as const };
    const distribution = distributionIn(law, marking);
    if (!distribution || draw.distribution === 'det') return;
    this.fixed = isFixedDelay(law) ? distribution : undefined;
    const ends = [...new Set([0, 1, ...cuts.map((cut) => distribution.survival(cut))])].sort((a, b) => a - b);
    const narrow = ends.slice(1).flatMap((to, at): Range[] => (to - ends[at] < TOPS[0] ? [[ends[at], to]] : []));
    const heavy = [...new DelayShape(law, marking).layersIn(marking)].map((layer) => UPPER[layer]);
    const isInside = ([from, to]: Range): boolean => from >= TOPS[0] && to <= 1 - TOPS[0];
    const needsAll = isWild || (!this.fixed && cuts.length > 0) || (heavy.length > 0 && !narrow.every(isInside));
    const ranges = needsAll ? [...UPPER, ...LOWER, ...narrow.filter(isInside)] : [...heavy, ...narrow];
    this.ranges = ranges.slice(0, MOST_RANGES);
    if (!this.fixed || !this.ranges.every(([from, to]) => to <= 2 * TOPS[0] || from >= 1 - 2 * TOPS[0])) return;
    this.common = [upperQuantile(distribution, 1 - 2 * TOPS[0]), upperQuantile(distribution, 2 * TOPS[0])];
  }

  /** The index of the range that a value is in, or -1. */
  rangeOf(value: number, marking: Marking): number {
    if (value > this.common[0] && value < this.common[1]) return -1;
    const beyond = this.distributionIn(marking)?.survival(value) ?? NaN;
    return this.ranges.findIndex(([from, to]) => beyond > from && beyond <= to);
  }

  /** A value from a range, by inversion of a uniform draw. */
  drawFrom(range: number, draw: number, marking: Marking): number {
    const [[from, to], distribution] = [this.ranges[range], this.distributionIn(marking)];
    return distribution ? upperQuantile(distribution, to - (to - from) * draw) : NaN;
  }

  private distributionIn(marking: Marking): Distribution | undefined {
    return this.fixed ?? distributionIn({ ...this.draw, memory: 'enabling' }, marking);
  }
}
