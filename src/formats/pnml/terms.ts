import { InputError } from '../../net/errors';
import type { Operator } from '../../net/expression/operations';
import { printSyntax } from '../../net/expression/print';
import type { Syntax } from '../../net/expression/syntax';
import { quoteName } from '../../net/expression/tokens';
import { joined, not, number, operation, reference } from '../../net/expression/trees';
import type { Place, Source } from '../../net/types';
import { faultAt } from '../builder';
import {
  checkTupleCount,
  countIn,
  oneOf,
  printMultiset,
  product,
  scaled,
  without,
  type Colour,
  type Tuple,
} from '../foreign/multisets';
import { attribute, child, children, type XmlElement } from '../xml/read';
import { faultIn, required } from './labels';
import { colourSyntax, integerIn, unsupported, type Declarations, type Sort } from './sorts';

// The markings, inscriptions and conditions of a symmetric net. A label's structure is its meaning, and its text a comment.

const ORDERINGS = new Map<string, Operator>([
  ['lessthan', '<'],
  ['lessthanorequal', '<='],
  ['greaterthan', '>'],
  ['greaterthanorequal', '>='],
  // As the grammar of integers spells them.
  ['lt', '<'],
  ['leq', '<='],
  ['gt', '>'],
  ['geq', '>='],
]);

export class Terms {
  constructor(private readonly declarations: Declarations) {}

  place(
    type: XmlElement | undefined,
    marking: XmlElement | undefined,
    plain: Source,
  ): { sort: Sort } & Pick<Place, 'domain' | 'tokens'> {
    const sort = type ? this.declarations.sortIn(structureOf(type)) : [];
    const domain = sort.map(({ name }) => quoteName(name)).join(' * ');
    return { sort, ...(domain !== '' && { domain }), tokens: this.tokens(marking, sort, plain) };
  }

  /** `plain` is the number that counts when there is no label. */
  tokens(label: XmlElement | undefined, sort: Sort, plain: Source): Source {
    if (!label && (sort.length === 0 || plain === '0')) return plain;
    if (!label) throw new InputError('its place has colours, so it needs an <hlinscription> or <hlinitialMarking>');
    return printMultiset(this.multiset(operandsOf(structureOf(label), 1)[0]), sort.length);
  }

  guard(label: XmlElement): Source {
    return printSyntax(this.condition(operandsOf(structureOf(label), 1)[0]));
  }

  private multiset(term: XmlElement): Tuple[] {
    const parts = (): Tuple[][] => operandsOf(term).map((each) => this.multiset(each));
    switch (term.name) {
      case 'dotconstant':
        return oneOf();
      case 'empty':
        return [];
      case 'all':
        return oneOf(...this.declarations.sortIn(term).map((): Colour => ({ kind: 'all' })));
      case 'tuple':
        return product(parts());
      case 'add':
        return sum(parts());
      case 'subtract': {
        const [first, ...taken] = parts();
        return without(first, sum(taken));
      }
      case 'numberof':
      case 'scalarproduct': {
        // Some contest models leave the number out, or list several colours after it.
        const operands = operandsOf(term);
        const count = operands[0].name === 'numberconstant' ? integerIn(operands.splice(0, 1)[0], 'value') : 1;
        if (count < 0 || operands.length === 0) throw faultIn(term, 'it needs a count, 0 or more, and a colour');
        return scaled(sum(operands.map((each) => this.multiset(each))), number(count));
      }
      default:
        return oneOf(...this.colours(term));
    }
  }

  /** `shift` counts the successors and predecessors around the term. */
  private colours(term: XmlElement, shift = 0): Colour[] {
    const { variables, constants } = this.declarations;
    switch (term.name) {
      case 'dotconstant':
        return [];
      case 'tuple':
        return operandsOf(term).flatMap((each) => this.colours(each, shift));
      case 'successor':
      case 'predecessor':
        return this.colours(operandsOf(term, 1)[0], shift + (term.name === 'successor' ? 1 : -1));
      case 'variable':
        return declared(variables, term, 'refvariable').map(({ name, of }) => {
          of.isOrdered ||= shift !== 0;
          return { kind: 'variable', syntax: { ...reference('name', name), shift } };
        });
      case 'useroperator': {
        const constant = declared(constants, term, 'declaration');
        if ('value' in constant)
          return [{ kind: 'fixed', syntax: colourSyntax(constant.of, shifted(constant.value, shift, constant.of)) }];
        if (shift !== 0) throw faultIn(term, 'a part of a partition has no successor or predecessor');
        return [{ kind: 'subclass', name: constant.subclass }];
      }
      case 'finiteintrangeconstant':
      case 'numberconstant': {
        const [value, range] = [integerIn(term, 'value'), child(term, 'finiteintrange')];
        if (shift === 0) return [{ kind: 'fixed', syntax: number(value) }];
        if (!range) throw faultIn(term, 'it needs its range to have a successor or a predecessor');
        const ends = { from: integerIn(range, 'start'), to: integerIn(range, 'end') };
        return [{ kind: 'fixed', syntax: number(shifted(value, shift, ends)) }];
      }
      default:
        throw unsupported(term, 'terms');
    }
  }

  private condition(term: XmlElement): Syntax {
    const parts = (count?: number): Syntax[] => operandsOf(term, count).map((each) => this.condition(each));
    switch (term.name) {
      case 'booleanconstant':
        return number(Number(/^(true|1)$/i.test(required(term, 'value'))));
      case 'and':
      case 'or':
        // Files nest these two at a time, hundreds deep, and one chain keeps that within the limit on nesting.
        return joined(
          parts().flatMap((part) => (part.kind === 'infix' && part.operators[0] === term.name ? part.operands : part)),
          term.name,
          0,
        );
      case 'not':
        return not(parts(1)[0]);
      case 'imply': {
        const [premise, conclusion] = parts(2);
        return operation(not(premise), 'or', conclusion);
      }
      case 'equality':
        return this.equality(term);
      case 'inequality': {
        const same = this.equality(term);
        const isOneComparison = same.kind === 'infix' && same.operators[0] === '=';
        return isOneComparison ? { ...same, operators: ['!='] } : not(same);
      }
      default:
        return this.ordering(term);
    }
  }

  /** To equal a part of a partition is to be in it. */
  private equality(term: XmlElement): Syntax {
    const [left, right] = operandsOf(term, 2).map((each) => this.colours(each));
    const same = left.length === right.length && (countIn(oneOf(...right), left) ?? countIn(oneOf(...left), right));
    if (!same) throw faultIn(term, 'its two sides cannot be compared');
    return same;
  }

  private ordering(term: XmlElement): Syntax {
    const operator = ORDERINGS.get(term.name);
    if (!operator) throw unsupported(term, 'conditions');
    const [left, right] = operandsOf(term, 2).map((each) => {
      const colours = this.colours(each);
      if (colours.length !== 1 || !('syntax' in colours[0])) throw faultIn(term, 'only single colours have an order');
      return colours[0].syntax;
    });
    return operation(left, operator, right);
  }
}

function structureOf(label: XmlElement): XmlElement {
  const structure = child(label, 'structure');
  if (structure) return structure;
  throw faultAt(label, `<${label.name}> has only text, and its <structure> is needed`);
}

function operandsOf(term: XmlElement, count?: number): XmlElement[] {
  const operands =
    term.name === 'structure' ? term.children : children(term, 'subterm').flatMap((each) => each.children);
  if (count === undefined ? operands.length > 0 : operands.length === count) return operands;
  throw faultIn(term, `it has ${operands.length} terms, and needs ${count ?? 'at least one'}`);
}

function declared<Item>(items: ReadonlyMap<string, Item>, term: XmlElement, key: string): Item {
  const item = items.get(required(term, key));
  if (!item) throw faultIn(term, `nothing is declared with the id ${attribute(term, key) ?? ''}`);
  return item;
}

function sum(parts: Tuple[][]): Tuple[] {
  checkTupleCount(parts.reduce((count, { length }) => count + length, 0));
  return parts.flat();
}

function shifted(value: number, shift: number, { from, to }: { from: number; to: number }): number {
  const size = to - from + 1;
  return from + ((((value - from + shift) % size) + size) % size);
}
