import { isIn, membership, wholeClass, type Choice, type ColourClass } from '../colours/classes';
import { binary, call, constant, constantOf, infix, readsData, substitute, type Formula } from '../expression/formula';
import { asCount } from '../expression/rounding';
import type { Binding } from './bindings';

export function readsFields(tuple: Choice[]): boolean {
  return tuple.flat().some((part) => 'colour' in part && readsData(part.colour));
}

/** As `expandTuple`, where only a run knows the colours: each instance, with a formula for how often it is meant. */
export function weighTuple(tuple: Choice[], domain: ColourClass[], binding: Binding): [number, Formula][] {
  let found: [number, Formula][] = [[0, constant(1)]];
  tuple.forEach((choice, at) => {
    const weights = weighChoice(choice, domain[at], binding);
    found = found.flatMap(([instance, times]) =>
      weights.flatMap((weight, position): [number, Formula][] =>
        constantOf(weight) === 0 ? [] : [[instance * domain[at].size + position, product(times, weight)]],
      ),
    );
  });
  return found;
}

function weighChoice(choice: Choice, of: ColourClass, binding: Binding): Formula[] {
  const parts = choice.map((part) =>
    'set' in part ? part : { ...part, colour: asCount(substitute(part.colour, (index) => constant(binding[index]))) },
  );
  return Array.from({ length: of.size }, (_, position) => {
    const own = of.first + position;
    const terms = parts.map((part) => {
      if ('set' in part) return constant(Number(isIn(part.set, own)));
      const test = binary(part.colour, '=', constant(own));
      // A colour outside the class must not pass for no token at all. A field with names has no other.
      const isSure = of.names !== undefined && part.colour.kind === 'field';
      return position === 0 && !isSure ? call('if', [isColour(part.colour, of), test, constant(NaN)]) : test;
    });
    return terms.length === 1
      ? terms[0]
      : infix(
          terms,
          parts.slice(1).map(({ sign }) => (sign < 0 ? '-' : '+')),
        );
  });
}

function isColour(value: Formula, of: ColourClass): Formula {
  return binary(membership(wholeClass(of), value), 'and', binary(value, '=', call('floor', [value])));
}

function product(left: Formula, right: Formula): Formula {
  return constantOf(left) === 1 ? right : constantOf(right) === 1 ? left : binary(left, '*', right);
}
