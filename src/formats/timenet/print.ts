import { ARITHMETIC, ORDERINGS, printSyntax, Unspellable, type Spelling } from '../../net/expression/print';
import { partsOf, type Syntax } from '../../net/expression/syntax';
import { allOf, apply, fill, operation, rewrite, withSorts, type Sort } from '../../net/expression/trees';
import { plainNumber } from '../foreign/writing';

export const RESERVED = /^(if|else|and|or|not|true|false|x|e)$/i;
const MAX_CASES = 64;

const SPELLING: Spelling = {
  operators: { ...ARITHMETIC, ...ORDERINGS, '^': '^', '=': '=', '!=': '/=', and: 'AND', or: 'OR', not: 'NOT ' },
  number: plainNumber,
  reference: ({ kind, name }) => (kind === 'place' ? `#${name}` : name),
  call: () => undefined,
  term: (letter, body, condition) =>
    'PE'.includes(letter) ? `${letter}{${body}${condition ? ` IF ${condition}` : ''}}` : undefined,
};

/** TimeNET has no functions. It has a list of cases, but only as a whole expression. */
export function printValue(syntax: Syntax): string {
  const cases = casesOf(prepared(syntax, 'number'), []);
  const texts = cases.map(({ when, value }, at) =>
    at < cases.length - 1
      ? `IF ${printSyntax(allOf(when), SPELLING)}: ${printSyntax(value, SPELLING)};`
      : printSyntax(value, SPELLING),
  );
  return cases.length === 1 ? texts[0] : `${texts.slice(0, -1).join(' ')} ELSE ${texts[texts.length - 1]};`;
}

export function printCondition(syntax: Syntax): string {
  return printSyntax(withoutChoices(prepared(syntax, 'condition')), SPELLING);
}

export function printMeasure(syntax: Syntax): string {
  return `${printSyntax(withSorts(syntax, 'number'), SPELLING)};`;
}

export function printInDensity(syntax: Syntax): string {
  return printSyntax(syntax, { ...SPELLING, call: (name, [power]) => (name === 'exp' ? `e^(${power})` : undefined) });
}

/** With `if` in place of min, max and abs. */
function prepared(syntax: Syntax, sort: Sort): Syntax {
  return rewrite(withSorts(syntax, sort), (node) => {
    if (node.kind !== 'call') return node;
    const { name, operands } = node;
    if (name === 'abs') return fill('if(a < 0, -a, a)', { a: operands[0] });
    if (name === 'sqrt') return fill('a ^ 0.5', { a: operands[0] });
    if (name !== 'min' && name !== 'max') return node;
    if (2 ** operands.length > MAX_CASES) throw new Unspellable(`${name}() of so many values`);
    return operands.reduce((a, b) => apply('if', operation(a, name === 'min' ? '<=' : '>=', b), a, b));
  });
}

/** The first case whose conditions all hold gives the value. */
function casesOf(syntax: Syntax, when: Syntax[]): { when: Syntax[]; value: Syntax }[] {
  const split = splitAtChoice(syntax);
  if (!split) return [{ when, value: syntax }];
  const [condition, then, otherwise] = split;
  const cases = [...casesOf(then, [...when, withoutChoices(condition)]), ...casesOf(otherwise, when)];
  if (cases.length > MAX_CASES) throw new Unspellable(`an expression with more than ${MAX_CASES} cases`);
  return cases;
}

function withoutChoices(condition: Syntax): Syntax {
  if (condition.kind === 'not') return { ...condition, operand: withoutChoices(condition.operand) };
  if (condition.kind === 'infix' && ['and', 'or'].includes(condition.operators[0])) {
    return { ...condition, operands: condition.operands.map(withoutChoices) };
  }
  const cases = casesOf(condition, []);
  return cases
    .slice(0, -1)
    .reduceRight(
      (rest, { when, value }) => fill('(c AND value) OR (NOT c AND rest)', { c: allOf(when), value, rest }),
      cases[cases.length - 1].value,
    );
}

/** The condition of the outermost `if`, and the expression as it is when that holds and when it does not. */
function splitAtChoice(syntax: Syntax): Syntax[] | undefined {
  if (syntax.kind === 'call' && syntax.name === 'if') return syntax.operands;
  for (const [at, part] of partsOf(syntax).entries()) {
    const [condition, ...values] = splitAtChoice(part) ?? [];
    if (values.length === 0) continue;
    const withPart = (value: Syntax): Syntax =>
      'operands' in syntax
        ? { ...syntax, operands: syntax.operands.with(at, value) }
        : { kind: 'negate', operand: value };
    return [condition, ...values.map(withPart)];
  }
  return undefined;
}
