import { InputError } from '../errors';
import { COMPARISONS, type FunctionName, type Operator } from './operations';
import { MAX_EXPRESSION_LENGTH } from './parse';
import { isPlainTerm, type FieldSyntax, type Reference, type Syntax, type TermSyntax, type Component } from './syntax';
import { quoteName } from './tokens';

/** How a tool writes expressions. A method returns undefined for what the tool lacks. */
export interface Spelling {
  operators: Partial<Record<Operator | 'not', string>>;
  number: (value: number) => string;
  reference: (reference: Reference) => string;
  call: (name: FunctionName, operands: string[]) => string | undefined;
  /** For a tool that has a function in place of `^`. */
  power?: (base: string, exponent: string) => string;
  /** Is given only plain terms. `condition` follows IF or, in `A`, UNTIL. */
  term?: (letter: TermSyntax['letter'], body: string, condition?: string) => string | undefined;
  /** Otherwise brackets say the order of all operations, so that the tool's own rules cannot matter. */
  hasOurPrecedence?: true;
}

/** The target's language has no form for a part of the expression. The message names that part. */
export class Unspellable extends Error {}

export const ARITHMETIC = { '+': '+', '-': '-', '*': '*', '/': '/' };
export const ORDERINGS = { '<': '<', '<=': '<=', '>': '>', '>=': '>=' };

const OURS: Spelling = {
  operators: { ...ARITHMETIC, ...ORDERINGS, '^': '^', '=': '=', '!=': '!=', and: 'AND', or: 'OR', not: 'NOT ' },
  number: (value) => (value > Number.MAX_SAFE_INTEGER ? value.toExponential().replace('+', '') : String(value)),
  reference: printReference,
  call: (name, operands) => `${name}(${operands.join(', ')})`,
  hasOurPrecedence: true,
};

/** From the loosest. */
const LEVELS: string[][] = [['or'], ['and'], ['not'], COMPARISONS, ['+', '-'], ['*', '/'], ['negate'], ['^']];
const ASSOCIATIVE = ['+', '*', 'and', 'or'];

/** The expression in our notation, or in another spelling. */
export function printSyntax(syntax: Syntax, spelling = OURS): string {
  const text = printNode(syntax, spelling);
  // A translation may repeat an operand, and so double the text at each level.
  if (text.length <= MAX_EXPRESSION_LENGTH) return text;
  throw new InputError(`an expression may have at most ${MAX_EXPRESSION_LENGTH} characters once it is translated`);
}

function printReference(reference: Reference): string {
  const { kind, name, shift = 0, within, tuple, arguments: passed, bindings, indices, given, fires } = reference;
  const steps = Math.abs(shift);
  const list = (parts: Syntax[]): string => parts.map((part) => printSyntax(part)).join(', ');
  const values = given?.map((each) => `${quoteName(each.name.name)} = ${printSyntax(each.value)}`).join(', ');
  const fieldsOf = (fields: FieldSyntax[]): string =>
    fields.map(({ path, value }) => `${path.map(printReference).join('.')}: ${printSyntax(value)}`).join(', ');
  if (reference.changes)
    return `(${printReference({ ...reference, changes: undefined })} with ${fieldsOf(reference.changes)})`;
  if (reference.fields) return `${quoteName(name)}(${fieldsOf(reference.fields)})`;
  const inner =
    [...(reference.path ?? []).map(printReference), quoteName(name)].join('.') +
    (passed || given ? `(${values ?? list(passed ?? [])})` : '') +
    [indices, bindings].map((parts) => (parts ? `[${list(parts)}]` : '')).join('');
  const text = (shift > 0 ? 'succ(' : 'pred(').repeat(steps) + inner + ')'.repeat(steps);
  const colours = tuple?.map(printComponent);
  if (kind === 'place') return `#${text}${colours ? `[${colours.join(', ')}]` : ''}`;
  if (fires) return `FIRES ${text}`;
  return within ? `${text} in ${quoteName(within.name)}` : text;
}

export function printComponent(terms: Component): string {
  const signs = terms.map(({ sign }, at) => (at === 0 ? '' : sign < 0 ? ' - ' : ' + '));
  return terms
    .map(({ colour }, at) => {
      if (colour === 'all') return signs[at] + colour;
      return signs[at] + (at > 0 && colour.kind === 'infix' ? `(${printSyntax(colour)})` : printSyntax(colour));
    })
    .join('');
}

function printTerm({ letter, level, body, at, condition, until, within }: TermSyntax): string {
  const clause = (keyword: string, part?: Syntax): string => (part ? `${keyword}${printSyntax(part)}` : '');
  const isEver = letter === 'P' && until && body.kind === 'number' && body.value === 1;
  // EVER before a sign would be read as a name.
  const start = isEver && !printSyntax(until).startsWith('-') ? clause('EVER ', until) : undefined;
  const middle = start ?? printSyntax(body) + clause(' AT ', at) + clause(' IF ', condition) + clause(' UNTIL ', until);
  return `${letter}{${level ? `${printSyntax(level)}, ` : ''}${middle}${clause(' WITHIN ', within)}}`;
}

function printNode(syntax: Syntax, spelling: Spelling): string {
  const print = (part: Syntax): string => printSyntax(part, spelling);
  const operand = (part: Syntax): string => {
    const bare = levelOf(part) > (spelling.hasOurPrecedence ? levelOf(syntax) : LEVELS.length - 1);
    return bare ? print(part) : `(${print(part)})`;
  };
  switch (syntax.kind) {
    case 'number':
      return spelling.number(syntax.value);
    case 'negate':
      return `-${operand(syntax.operand)}`;
    case 'not':
      return `${spelling.operators.not ?? lacks('NOT')}(${print(syntax.operand)})`;
    case 'call':
      return spelling.call(syntax.name, syntax.operands.map(print)) ?? lacks(`${syntax.name}()`);
    case 'term': {
      if (spelling === OURS) return printTerm(syntax);
      const { letter, body, until, condition = until } = syntax;
      const text = isPlainTerm(syntax)
        ? spelling.term?.(letter, print(body), condition && print(condition))
        : undefined;
      return text ?? lacks(`this form of ${letter}{…}`);
    }
    case 'aggregate': {
      const { name, variable, domain, body } = syntax;
      const over =
        domain.kind === 'range'
          ? `${print(domain.from)}..${print(domain.to)}`
          : printReference({ ...domain, kind: 'name' });
      return spelling === OURS ? `${name}(${quoteName(variable)} in ${over}: ${print(body)})` : lacks(`${name}(…)`);
    }
    case 'infix':
      if (spelling.power && syntax.operators[0] === '^')
        return spelling.power(print(syntax.operands[0]), print(syntax.operands[1]));
      return printInfix(syntax.operands.map(operand), syntax.operators, spelling);
    default:
      return spelling.reference(syntax);
  }
}

function printInfix(operands: string[], operators: Operator[], spelling: Spelling): string {
  const flat =
    spelling.hasOurPrecedence ?? operators.every((each) => each === operators[0] && ASSOCIATIVE.includes(each));
  return operators.reduce((left, operator, index) => {
    const symbol = spelling.operators[operator] ?? lacks(`"${operator.toUpperCase()}"`);
    return `${flat || index === 0 ? left : `(${left})`} ${symbol} ${operands[index + 1]}`;
  }, operands[0]);
}

function levelOf(syntax: Syntax): number {
  const isTest = (syntax.kind === 'name' && syntax.within) || (syntax.kind === 'transition' && syntax.fires);
  const key = syntax.kind === 'infix' ? syntax.operators[0] : isTest ? '=' : syntax.kind;
  const level = LEVELS.findIndex((keys) => keys.includes(key));
  return level < 0 ? LEVELS.length : level;
}

function lacks(what: string): never {
  throw new Unspellable(what);
}
