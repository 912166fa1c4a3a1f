import {
  binary,
  call,
  constant,
  replaceLeaves,
  variable,
  variablesOf,
  type Formula,
} from '../../../net/expression/formula';
import { exactKey, remembered } from '../../../net/groups';
import { closure } from '../../graph/sets';
import type { Model } from '../../model/model';

/** A total over tokens, in a model with slots. */
export interface Total {
  slot: number;
  place: number;
  /** The number by which its body calls the token. */
  token: number;
  body: Formula;
  /**
   * `kept` reads only its token's fields, and follows the tokens as they come and go. `renewed` reads the marking too, and
   * is added up when that changes. `asked` reads another token or the time, and is added up whenever it is read.
   */
  upkeep: 'kept' | 'renewed' | 'asked';
}

/** What the formulas of a model with slots read, through its totals too. */
export class Reads {
  /** Each after those that it reads. */
  readonly totals: Total[] = [];
  private readonly totalAt = new Map<number, Total>();
  private readonly fieldSlots = new Map<number, Int32Array>();

  constructor(private readonly model: Model) {
    for (const [slot, { holds }] of model.places.entries()) {
      if (holds?.kind !== 'total') continue;
      const { token, operands } = holds;
      const [[place], body] = [variablesOf(operands[0]), operands[1]];
      const changesUnseen = [...this.variables(body)].some((index) => {
        const { slot: kind, holds: read } = model.places[index];
        return read?.kind === 'field' ? read.token > token : kind === 'now' || (read && read.kind !== 'total');
      });
      const upkeep = changesUnseen
        ? 'asked'
        : this.ownerOf(body) === token || body.kind === 'constant'
          ? 'kept'
          : 'renewed';
      const total: Total = { slot, place, token, body, upkeep };
      this.totals.push(total);
      this.totalAt.set(slot, total);
    }
  }

  variables(formula: Formula): Set<number> {
    return closure(variablesOf(formula), (index) => {
      const total = this.totalAt.get(index);
      return total ? variablesOf(total.body).add(total.place) : [];
    });
  }

  /** The record variables whose fields it reads. */
  bound(formula: Formula): number[] {
    return [...new Set([...this.variables(formula)].map((index) => this.tokenAt(index) ?? -1))].filter((v) => v >= 0);
  }

  /** Whether it reads more than fields. */
  varies(formula: Formula): boolean {
    return [...variablesOf(formula)].some((index) => this.tokenAt(index) === undefined);
  }

  /** The token, if it reads the fields of one and nothing else. */
  ownerOf(formula: Formula): number | undefined {
    const tokens = new Set([...variablesOf(formula)].map((index) => this.tokenAt(index)));
    return tokens.size === 1 ? [...tokens][0] : undefined;
  }

  /** A formula that has an owner, or the order of a queue, as one whose variables are the slots of a record. */
  onRecord(formula: Formula): Formula {
    return replaceLeaves(formula, (leaf) => {
      const node = leaf.kind === 'variable' ? this.model.places[leaf.index].holds : leaf;
      return node?.kind === 'field' ? variable(node.slot) : undefined;
    });
  }

  /** The totals that must be added up before these formulas are read. */
  asked(formulas: Formula[]): Total[] {
    const read = formulas.reduce((found, formula) => variablesOf(formula, found), new Set<number>());
    return this.totalsAmong(read).filter(({ upkeep }) => upkeep === 'asked');
  }

  totalsAmong(slots: Iterable<number>): Total[] {
    return [...slots].flatMap((slot) => this.totalAt.get(slot) ?? []).sort((a, b) => a.slot - b.slot);
  }

  /** In pairs: a slot of the marking, and the slot of the token's record that it holds. */
  fieldsOf(token: number): Int32Array {
    return remembered(this.fieldSlots, token, () =>
      Int32Array.from(
        this.model.places.flatMap(({ holds }, at) =>
          holds?.kind === 'field' && holds.token === token ? [at, holds.slot] : [],
        ),
      ),
    );
  }

  /** Two factors of a rate or a speed: a binding's own, if it reads fields, and what all the bindings share. */
  factors(formula: Formula): { own?: Formula; shared: Formula } {
    if (this.bound(formula).length === 0) return { shared: formula };
    const parts = { own: constant(1), shared: constant(1) };
    const split = (part: Formula, operator: '*' | '/'): void => {
      if (part.kind === 'infix' && part.operators.every((each) => each === '*' || each === '/')) {
        for (const [at, operand] of part.operands.entries())
          split(operand, (part.operators[at - 1] === '/') === (operator === '/') ? '*' : '/');
        return;
      }
      const side = part.kind === 'constant' || this.bound(part).length > 0 ? 'own' : 'shared';
      parts[side] = binary(parts[side], operator, part);
    };
    // A rate with a speed is their product, behind a test of the speed's sign.
    const choice = formula.kind === 'call' && formula.name === 'if' ? formula.operands : [];
    const [test, speed, product] = choice;
    const isProduct = choice.length > 0 && exactKey(test) === exactKey(binary(speed, '<', constant(0)));
    const isSplit = isProduct && this.varies(formula);
    split(isSplit ? product : formula, '*');
    if (isSplit && (this.bound(speed).length === 0 || !this.varies(speed)))
      split(call('if', [test, constant(NaN), constant(1)]), '*');
    return parts;
  }

  private tokenAt(index: number): number | undefined {
    const holds = this.model.places.at(index)?.holds;
    return holds?.kind === 'field' ? holds.token : undefined;
  }
}
