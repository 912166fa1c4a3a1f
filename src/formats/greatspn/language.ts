import { InputError } from '../../net/errors';
import { parseExpression } from '../../net/expression/parse';
import { printSyntax } from '../../net/expression/print';
import type { Syntax } from '../../net/expression/syntax';
import { contains, fill, isTruthValued, number, operation } from '../../net/expression/trees';
import type { Source, Timing, Transition } from '../../net/types';
import { exponential } from '../foreign/timings';
import {
  C_OPERATORS,
  COMMON_FUNCTIONS,
  mayBeNegative,
  parseForeign,
  truncated,
  truthValue,
  type Language,
} from '../foreign/translate';
import type { Findings } from '../report';

/** Pixels in a unit of the editor's grid. */
export const GRID_UNIT = 20;
/** From a node's top left corner to its centre, in grid units. */
export const CENTRES = { place: { x: 1, y: 1 }, timed: { x: 0.45, y: 1 }, immediate: { x: 0.15, y: 1 } };

const MAX_CHOSEN = 20;

/** The editor's expressions, with the older operators of .net and .def files. Every division is real. */
export const GREATSPN: Language = {
  operators: {
    ...C_OPERATORS,
    ...{ '->': 'implies', '<->': 'iff' },
    ...{ '=': '=', '<>': '!=', '/=': '!=', '&': 'and', and: 'and', o: 'or', or: 'or', '~': 'not', not: 'not' },
  },
  functions: {
    ...COMMON_FUNCTIONS,
    mod: (a, b) => fill(mayBeNegative(a, b) ? 'if(a < 0, -1, 1) * mod(abs(a), abs(b))' : 'mod(a, b)', { a, b }),
    pow: (a, b) => operation(a, '^', b),
    fract: '/',
    binomial,
    round: (a) => fill('floor(a + 0.5)', { a }),
  },
  name: (name) => (name === 'True' || name === 'False' ? truthValue(name) : undefined),
  cases: ['when', 'ever'],
};

/** For markings, multiplicities and guards, in which dividing integers drops the remainder. */
export function wholeLanguage(isInteger: (parameter: string) => boolean): Language {
  return { ...GREATSPN, integers: { has: isInteger, divide: truncated } };
}

/** GreatSPN's solvers give one server to a rate that is neither a number nor a real constant, whatever the file says. */
export function served(
  rate: Source,
  servers: Source,
  isInteger: (name: string) => boolean,
  findings: Findings,
  owner: Transition,
): Timing {
  const syntax = parseExpression(rate);
  if (servers === '1' || syntax.kind === 'number' || (syntax.kind === 'name' && !isInteger(syntax.name)))
    return exponential(rate, servers);
  findings.warn("rates that are not a number or a real constant have one server, as in GreatSPN's solvers", owner);
  return exponential(rate);
}

export function translateMeasure(text: string, language: Language): Source {
  const syntax = parseForeign(text, { ...language, terms: true });
  // GreatSPN puts a condition after a slash, which would pass for a division.
  if (
    contains(syntax, (node) => node.kind === 'term' && node.letter === 'E' && contains(node.body, isTruthValued)) &&
    text.includes('/')
  ) {
    throw new InputError('E{… / condition} is not read; write E{… IF condition} for a conditional mean');
  }
  return printSyntax(syntax);
}

/** Each step is a binomial itself, so nothing is rounded. */
function binomial(n: Syntax, k: Syntax): Syntax {
  if (k.kind !== 'number' || !Number.isInteger(k.value) || k.value > MAX_CHOSEN)
    throw new InputError(`Binomial[n, k] is read only where k is a whole number up to ${MAX_CHOSEN}`);
  let product = k.value === 0 ? number(1) : n;
  for (let taken = 1; taken < k.value; taken++)
    product = fill(`product * max(n - ${taken}, 0) / ${taken + 1}`, { product, n });
  return product;
}
