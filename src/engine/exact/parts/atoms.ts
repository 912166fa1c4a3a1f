import {
  asCondition,
  binary,
  call,
  constant,
  constantOf,
  infix,
  isWhole,
  variable,
  type Formula,
} from '../../../net/expression/formula';
import { COMPARISONS, type Operator } from '../../../net/expression/operations';
import { append, exactKey, groupBy, remembered } from '../../../net/groups';
import type { Marking } from '../../model/model';
import { sumOf } from '../../model/totals';
import type { Source } from './source';

/** Something independent of all else, which runs `copies` times. */
export interface Factor {
  source: Source;
  copies: number;
  /** The places that it may change: each with its index in the net, its own index and its own initial tokens. */
  changes: [place: number, own: number, initial: number][];
}

/** A formula on the marking of one unit, which is one copy of a factor. */
export interface Atom {
  unit: number;
  formula: Formula;
}

/** In place of a unit: a constant, and a formula whose variables index the atoms. */
const [NONE, MANY] = [-1, -2];

/**
 * Writes formulas on the net's marking as formulas on atoms, each of which is as large as can be. The marking is the
 * initial one plus what each unit has changed. Equal results are one object.
 */
export class Atoms {
  readonly units: Factor[] = [];
  readonly list: Atom[] = [];
  private readonly writers = new Map<number, { unit: number; own: number; initial: number }[]>();
  private readonly shared = new Map<string, Formula>();
  private readonly numbers = new Map<Formula, number>();
  private readonly pieces = new WeakMap<Formula, Atom>();

  constructor(
    private readonly initial: Marking,
    readonly factors: Factor[],
  ) {
    factors.forEach((factor) => this.add(factor));
  }

  add(factor: Factor): void {
    for (let copy = 0; copy < factor.copies; copy++) {
      const unit = this.units.push(factor) - 1;
      for (const [place, own, initial] of factor.changes) append(this.writers, place, { unit, own, initial });
    }
  }

  separate(formula: Formula): Formula {
    return this.sealed(this.pieceOf(formula));
  }

  /** The same for equal formulas that this has made. */
  numberOf(formula: Formula): number {
    return remembered(this.numbers, formula, () => this.numbers.size);
  }

  /** A separated formula as a condition. */
  protected truthOf(formula: Formula): Formula {
    if (formula.kind !== 'variable') return this.once(asCondition(formula));
    const { unit, formula: own } = this.list[formula.index];
    return this.sealed({ unit, formula: asCondition(own) });
  }

  private pieceOf(formula: Formula): Atom {
    if (formula.kind === 'constant') return { unit: NONE, formula };
    if (formula.kind === 'variable') return this.tokensIn(formula.index);
    if (formula.kind !== 'infix' && formula.kind !== 'call') return { unit: MANY, formula: this.once(formula) };
    return remembered(this.pieces, formula, () => {
      const pieces = (operands: Formula[]): Atom[] => operands.map((each) => this.pieceOf(each));
      const { operands } = formula;
      if (formula.kind === 'call') {
        const rebuild = (all: Formula[]): Formula => call(formula.name, all);
        const gathers = formula.name === 'min' || formula.name === 'max';
        return gathers ? this.gathered(pieces(operands), rebuild) : this.joined(pieces(operands), rebuild);
      }
      const { operators } = formula;
      const [operator] = operators;
      if (isSum(formula)) return this.sum(termsOf(formula));
      if (['and', 'or', '*'].includes(operator) && operators.every((each) => each === operator))
        return this.gathered(pieces(operands), (all) => chain(all, operator));
      const compares = operators.length === 1 && COMPARISONS.includes(operator);
      return (
        (compares && this.comparison(operands, operator)) ||
        this.joined(pieces(operands), (all) => infix(all, operators))
      );
    });
  }

  private tokensIn(place: number): Atom {
    const [writers = [], tokens] = [this.writers.get(place), this.initial[place]];
    if (writers.length === 1 && writers[0].initial === tokens)
      return { unit: writers[0].unit, formula: variable(writers[0].own) };
    // Each term is a count, so that nothing cancels.
    const rest = writers.reduce((left, { initial }) => left - initial, tokens);
    const counts = writers.map(({ unit, own }) => ({ unit, formula: variable(own) }));
    return this.joined([{ unit: NONE, formula: constant(rest) }, ...counts], sumOf);
  }

  /** `most` caps what a unit adds whose markings are not listed, and may be endless. */
  private sum(terms: [number, Formula][], most?: number): Atom {
    const signed = terms.map(([sign, term]) => {
      const piece = this.pieceOf(term);
      return sign > 0 ? piece : this.joined([piece], ([only]) => binary(constant(0), '-', only));
    });
    const capped = (piece: Atom): Atom =>
      most === undefined || piece.unit < 0 || this.units[piece.unit].source.isListed
        ? piece
        : { unit: piece.unit, formula: call('min', [piece.formula, constant(most)]) };
    return this.gathered(signed, (all) => chain(all, '+'), capped);
  }

  /** Whole sides become one sum and a number, so that a diagram has only one running total to tell apart. */
  private comparison([left, right]: Formula[], operator: Operator): Atom | undefined {
    const [sides, bound] = [[left, right].map((side) => this.pieceOf(side)), constantOf(right)];
    if (!isWhole(left) || this.unitOf(sides) !== MANY) return undefined;
    const terms = termsOf(left);
    const against = (sum: Atom, limit: number): Atom =>
      this.joined([sum], ([only]) => binary(only, operator, constant(limit)));
    if (bound === undefined)
      return isWhole(right) ? against(this.sum([...terms, ...termsOf(right, -1)]), 0) : undefined;
    const areCounts = terms.every(
      ([sign, term]) => sign > 0 && (term.kind === 'variable' || (constantOf(term) ?? -1) >= 0),
    );
    return areCounts && bound >= 0 ? against(this.sum(terms, Math.floor(bound) + 1), bound) : undefined;
  }

  /** For an operation whose operands may be taken in any order. */
  private gathered(pieces: Atom[], rebuild: (all: Formula[]) => Formula, finish = (piece: Atom) => piece): Atom {
    const groups = [...groupBy(pieces, ({ unit }) => unit)];
    if (this.unitOf(pieces) !== MANY) return this.joined(pieces, rebuild);
    const merged = groups.flatMap(([unit, own]) =>
      unit === MANY || own.length === 1 ? own : this.joined(own, rebuild),
    );
    return this.joined(merged.map(finish), rebuild);
  }

  private joined(pieces: Atom[], rebuild: (all: Formula[]) => Formula): Atom {
    const unit = this.unitOf(pieces);
    if (unit !== MANY) return { unit, formula: rebuild(pieces.map(({ formula }) => formula)) };
    return { unit, formula: this.once(rebuild(pieces.map((piece) => this.sealed(piece)))) };
  }

  private unitOf(pieces: Atom[]): number {
    return pieces.reduce(
      (sofar, { unit }) => (unit === NONE || unit === sofar ? sofar : sofar === NONE ? unit : MANY),
      NONE,
    );
  }

  private sealed(piece: Atom): Formula {
    if (piece.unit < 0) return piece.formula;
    return remembered(this.shared, `${piece.unit} ${exactKey(piece.formula)}`, () =>
      variable(this.list.push(piece) - 1),
    );
  }

  protected once(formula: Formula): Formula {
    if (!('operands' in formula)) return remembered(this.shared, exactKey(formula), () => formula);
    const name = formula.kind === 'infix' ? formula.operators.join() : formula.kind === 'call' && formula.name;
    const operands = formula.operands.map((each) =>
      each.kind === 'constant' ? `#${each.value}` : this.numberOf(each),
    );
    return remembered(this.shared, `${name} ${operands.join()}`, () => formula);
  }
}

export function chain(operands: Formula[], operator: Operator): Formula {
  return operands.length === 1 ? operands[0] : infix(operands, Array<Operator>(operands.length - 1).fill(operator));
}

export function isSum(formula: Formula): boolean {
  return formula.kind === 'infix' && formula.operators.every((each) => each === '+' || each === '-');
}

/** The terms of a sum, each with its sign. Anything else is one term. */
export function termsOf(formula: Formula, sign = 1): [sign: number, term: Formula][] {
  if (formula.kind !== 'infix' || !isSum(formula)) return [[sign, formula]];
  return formula.operands.flatMap((each, at) => termsOf(each, formula.operators[at - 1] === '-' ? -sign : sign));
}
