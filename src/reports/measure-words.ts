import { unlessInvalid } from '../net/errors';
import { COMPARISONS, type FunctionName, type Operator } from '../net/expression/operations';
import { parseExpression } from '../net/expression/parse';
import { printComponent, printSyntax } from '../net/expression/print';
import { leavesOf } from '../net/expression/resolve';
import { isBranch, type AggregateSyntax, type Reference, type Syntax, type TermSyntax } from '../net/expression/syntax';
import { quoteName } from '../net/expression/tokens';
import type { Define, Source } from '../net/types';
import { listOf } from '../net/words';

const LONGEST = 400;
/** Words after which more would seem to belong to them. */
const OPEN_ENDED =
  /, | (that|until|while|which) |\b(mean|least|greatest|value|power|logarithm|root|remainder|percentile|median) of /;
const TIME_ASKED = 'the time asked for';

const OPERATORS: Record<Operator, string> = {
  '+': 'plus',
  '-': 'minus',
  '*': 'times',
  '/': 'divided by',
  '^': 'to the power of',
  '=': 'exactly',
  '!=': 'other than',
  '<': 'less than',
  '<=': 'at most',
  '>': 'more than',
  '>=': 'at least',
  and: 'and',
  or: 'or',
};

/** `*` stands for the operands as a list, and a digit for one of them. */
const FUNCTIONS: Record<Exclude<FunctionName, 'if'>, string> = {
  min: 'the least of *',
  max: 'the greatest of *',
  abs: 'the absolute value of *',
  floor: '*, rounded down',
  ceil: '*, rounded up',
  round: '*, rounded',
  entry: 'an entry of a table',
  mod: 'the remainder of 0 divided by 1',
  exp: 'e to the power of *',
  log: 'the logarithm of *',
  sqrt: 'the square root of *',
};

/**
 * What a sound measure says, such as `the probability that down is not empty`. It is read as it was written, since
 * typing writes out defines and sums, whose names are the user's own words for them.
 */
export function measureInWords(source: Source, defines: Define[] = []): string {
  const words = new Reader(defines, 'the mean ').value(parseExpression(source));
  return words.length > LONGEST ? `${words.slice(0, words.lastIndexOf(' ', LONGEST))} …` : words;
}

function isCondition(syntax: Syntax): boolean {
  if (syntax.kind === 'infix') return ['and', 'or', ...COMPARISONS].includes(syntax.operators[0]);
  if (syntax.kind === 'aggregate') return syntax.name === 'all' || syntax.name === 'any';
  return syntax.kind === 'not' || (syntax.kind === 'name' && syntax.within !== undefined);
}

/** Arithmetic on numbers and names reads best as it is. */
function isPlain(syntax: Syntax): boolean {
  return leavesOf(syntax).every(({ kind }) => kind === 'name');
}

/** The field in `now - j.born`. */
function sinceField(syntax: Syntax): Syntax | undefined {
  if (syntax.kind !== 'infix' || syntax.operators.join() !== '-') return undefined;
  const [now, field] = syntax.operands;
  return printSyntax(now) === 'now' && field.kind === 'name' && field.path ? field : undefined;
}

function isNumber(syntax: Syntax, value: number): boolean {
  return syntax.kind === 'number' && syntax.value === value;
}

/** The operands of a sum of places, or of transitions. */
function summed(syntax: Syntax, kind: Reference['kind']): Reference[] | undefined {
  const isSum = syntax.kind === 'infix' && syntax.operators.every((operator) => operator === '+');
  const parts = isSum ? syntax.operands : [syntax];
  return parts.every((part): part is Reference => part.kind === kind) ? parts : undefined;
}

function percentile(level: Syntax): string {
  if (level.kind !== 'number') return `the quantile at ${printSyntax(level)}`;
  const percent = Number((100 * level.value).toPrecision(14));
  const ending = /(?<![1.])([123])$/.exec(String(percent))?.[1];
  return percent === 50 ? 'the median' : `the ${percent}${['th', 'st', 'nd', 'rd'][Number(ending ?? 0)]} percentile`;
}

class Reader {
  /** `mean` goes before A, N and T, which inside another term are those of one run. */
  constructor(
    private readonly defines: Define[],
    private readonly mean: 'the mean ' | 'a run’s ',
  ) {}

  value(syntax: Syntax): string {
    const since = sinceField(syntax);
    if (since) return `the time since ${printSyntax(since)}`;
    if (isPlain(syntax)) return printSyntax(syntax);
    if (isCondition(syntax)) return `1 if ${this.holds(syntax)}, and otherwise 0`;
    const places = summed(syntax, 'place');
    if (places) return `the number of tokens in ${this.list(places)}`;
    switch (syntax.kind) {
      case 'term':
        return this.term(syntax);
      case 'aggregate':
        return this.aggregate(syntax);
      case 'negate':
        return `minus ${this.operand(syntax.operand)}`;
      case 'call':
        return this.call(syntax.name, syntax.operands);
      case 'infix': {
        const { operands, operators } = syntax;
        const [one, chance] = operands;
        const isEver = chance.kind === 'term' && chance.letter === 'P' && chance.until && isNumber(chance.body, 1);
        if (isEver && isNumber(one, 1) && operators.join() === '-') return this.term(chance).replace('some', 'no');
        return operands
          .map((each, at) => (at > 0 ? `${OPERATORS[operators[at - 1]]} ` : '') + this.operand(each))
          .join(' ');
      }
      case 'transition':
        return `1 if ${this.holds(syntax)}, and otherwise 0`;
      case 'number':
      case 'name':
      case 'place':
      case 'not':
        return printSyntax(syntax);
    }
  }

  /** In brackets, where it would not be clear how far it reaches. */
  private operand(syntax: Syntax): string {
    const words = this.value(syntax);
    const isOpen = syntax.kind === 'infix' ? !summed(syntax, 'place') : OPEN_ENDED.test(words);
    return isOpen && !sinceField(syntax) && (isBranch(syntax) || syntax.kind !== 'name') ? `(${words})` : words;
  }

  private call(name: FunctionName, operands: Syntax[]): string {
    const parts = operands.map((each) => this.operand(each));
    if (name === 'if') return `${parts[1]} if ${this.holds(operands[0])}, and otherwise ${parts[2]}`;
    return FUNCTIONS[name].replace(/[*\d]/g, (mark) => (mark === '*' ? listOf(parts) : parts[Number(mark)]));
  }

  private holds(syntax: Syntax): string {
    const transitions = summed(syntax, 'transition');
    if (transitions) return `${transitions.map((each) => this.name(each)).join(' or ')} fires`;
    if (syntax.kind === 'name' && syntax.within) return printSyntax(syntax);
    if (syntax.kind === 'name') return `${printSyntax(syntax)} holds`;
    if (syntax.kind === 'not') {
      const { operand } = syntax;
      return operand.kind === 'name' && !operand.within
        ? `${printSyntax(operand)} does not hold`
        : `it is not so that (${this.holds(operand)})`;
    }
    if (!isCondition(syntax)) return this.compared(syntax, '!=', { kind: 'number', value: 0 });
    if (syntax.kind === 'aggregate') return this.aggregate(syntax);
    const { operands, operators } = syntax as Extract<Syntax, { kind: 'infix' }>;
    if (COMPARISONS.includes(operators[0])) return this.compared(operands[0], operators[0], operands[1]);
    const part = (each: Syntax): string =>
      each.kind === 'aggregate' || (each.kind === 'infix' && ['and', 'or'].includes(each.operators[0]))
        ? `(${this.holds(each)})`
        : this.holds(each);
    return operands.map(part).join(` ${OPERATORS[operators[0]]} `);
  }

  private compared(left: Syntax, operator: Operator, right: Syntax): string {
    const places = summed(left, 'place');
    if (!places || !isPlain(right)) return `${this.operand(left)} is ${OPERATORS[operator]} ${this.operand(right)}`;
    const [test, isOne] = [`${operator} ${printSyntax(right)}`, places.length === 1];
    if (['= 0', '<= 0', '< 1'].includes(test)) return `${this.list(places)} ${isOne ? 'is' : 'are'} empty`;
    const subject = `${this.list(places)} ${isOne ? 'holds' : 'together hold'}`;
    if (['> 0', '!= 0', '>= 1'].includes(test))
      return isOne ? `${this.list(places)} is not empty` : `${subject} a token or more`;
    return `${subject} ${OPERATORS[operator]} ${this.operand(right)} token${isNumber(right, 1) ? '' : 's'}`;
  }

  private aggregate({ name, variable, domain, body }: AggregateSyntax): string {
    const each = `${quoteName(variable)} ${domain.kind === 'range' ? `from ${printSyntax(domain.from)} to ${printSyntax(domain.to)}` : `in ${quoteName(domain.name)}`}`;
    switch (name) {
      case 'sum':
        return `the sum, over ${each}, of ${this.value(body)}`;
      case 'count':
        return `the number of ${each} for which ${this.holds(body)}`;
      case 'all':
        return `for every ${each}, ${this.holds(body)}`;
      case 'any':
        return `for some ${each}, ${this.holds(body)}`;
    }
  }

  private term({ letter, body, level, at, condition, until, within }: TermSyntax): string {
    const inner = new Reader(this.defines, 'a run’s ');
    const given = condition ? `, given that ${inner.holds(condition)}` : '';
    const context = `${at ? `, just before ${this.holds(at)}` : ''}${given}`;
    const span = until ? `until ${this.holds(until)}` : `up to ${TIME_ASKED}`;
    const firings = (): string =>
      `firings of ${this.list(summed(body, 'transition') ?? [])}${condition ? `, made while ${this.holds(condition)},` : ''}`;
    switch (letter) {
      case 'P': {
        if (!until) return `the probability that ${inner.holds(body)}${context}`;
        const reached = `at some time${within ? ` up to ${this.operand(within)}` : ''} ${this.holds(until)}`;
        return `the probability that ${reached}${isNumber(body, 1) ? '' : `, and that until then ${this.holds(body)}`}`;
      }
      case 'E':
        return (
          (summed(body, 'place')
            ? inner.value(body).replace('the ', 'the mean ')
            : `the mean of ${body.kind === 'infix' && !sinceField(body) ? inner.operand(body) : inner.value(body)}`) +
          context
        );
      case 'Q':
        return `${percentile(level as Syntax)} of ${inner.value(body)}${context}`;
      case 'X':
        return `the ${firings()} in a unit of time`;
      case 'N':
        return `${this.mean}number of ${firings()} ${span}`;
      case 'T':
        return `${this.mean}time until ${this.holds(until ?? body)}`;
      case 'A':
        if (isNumber(body, 1)) return until ? `${this.mean}time ${span}` : TIME_ASKED;
        if (isCondition(this.meaningOf(body))) return `${this.mean}time, ${span}, during which ${this.holds(body)}`;
        return `${this.mean}integral, ${span}, of ${this.value(body)}`;
    }
  }

  private meaningOf(syntax: Syntax): Syntax {
    const define = syntax.kind === 'name' && this.defines.find(({ name }) => name === syntax.name);
    return (define && unlessInvalid(() => parseExpression(define.expression))) || syntax;
  }

  private list(references: Reference[]): string {
    return listOf(references.map((each) => this.name(each)));
  }

  private name({ name, tuple, bindings }: Reference): string {
    const colours = tuple?.map(printComponent);
    const chosen = colours ?? bindings?.map((each) => printSyntax(each));
    return quoteName(name) + (chosen ? `[${chosen.join(', ')}]` : '');
  }
}
