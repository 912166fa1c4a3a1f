import { MethodError } from '../../../net/errors';
import { constantOf, isOpaque, variablesOf, type Formula } from '../../../net/expression/formula';
import type { Interval } from '../../../net/expression/interval';
import { narrow } from '../../../net/expression/narrow';
import { remembered } from '../../../net/groups';

/** What is left of a formula once some places have been read. Equal ones are one object. */
export interface Residual {
  formula: Formula;
  /** Set once no further place matters. */
  value: number | undefined;
  reads: Set<number>;
  /** By place and tokens. */
  after: Map<number, Map<number, Residual>>;
}

/** Each step simplifies a formula, which takes some microseconds. */
const MAX_STEPS = 1_500_000;

/** Reads formulas one place at a time, as an automaton that is built as it is used. */
export class Residuals {
  private readonly known = new Map<string, Residual>();
  private steps = 0;

  constructor(private readonly tokensOf: (place: number) => Interval) {}

  of(formula: Formula): Residual {
    return this.intern(narrow(formula, this.tokensOf).formula);
  }

  after(residual: Residual, place: number, tokens: number): Residual {
    if (!residual.reads.has(place)) return residual;
    const byTokens = remembered(residual.after, place, () => new Map<number, Residual>());
    return remembered(byTokens, tokens, () => this.within(residual, place, [tokens, tokens]));
  }

  /** What is left when all that is known of the place is an interval. */
  within({ formula }: Residual, place: number, tokens: Interval): Residual {
    if (++this.steps > MAX_STEPS) {
      throw new MethodError('an expression ties too many places or tokens together; simplify it, or simulate the net');
    }
    return this.intern(narrow(formula, (other) => (other === place ? tokens : this.tokensOf(other))).formula);
  }

  private intern(formula: Formula): Residual {
    const made = (): Residual => ({
      formula,
      value: constantOf(formula),
      reads: variablesOf(formula),
      after: new Map(),
    });
    return remembered(this.known, keyOf(formula), made);
  }
}

function keyOf(formula: Formula): string {
  if (formula.kind === 'constant') return String(formula.value);
  if (formula.kind === 'variable') return `#${formula.index}`;
  if (isOpaque(formula)) return JSON.stringify(formula);
  return `${formula.kind === 'infix' ? formula.operators.join(' ') : formula.name}(${formula.operands.map(keyOf).join()})`;
}
