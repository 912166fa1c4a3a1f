import { labelOf, type ColourClass } from '../colours/classes';
import type { Span } from '../errors';
import { constant } from '../expression/formula';
import type { Reference, Syntax } from '../expression/syntax';
import { number } from '../expression/trees';

// A bound colour is a name whose value is known. It keeps its class for as long as that may be checked.

/** Goes before the name of a value that only an instance has, so that it is not taken for a parameter of the net. */
export const OF_MODULE = '.';

export function literal(name: string, value: number, { start, end }: Span, of?: ColourClass): Reference {
  return { kind: 'name', name, start, end, known: { formula: constant(value), of } };
}

export function colourAt(of: ColourClass, colour: number, at: Span): Reference {
  return literal(labelOf(of, colour), colour, at, of);
}

export function asNumber(syntax: Syntax): Syntax {
  return syntax.kind === 'name' && syntax.known?.of && syntax.known.formula.kind === 'constant'
    ? number(syntax.known.formula.value)
    : syntax;
}
