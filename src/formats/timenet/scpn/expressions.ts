import { InputError } from '../../../net/errors';
import type { Reference, Syntax } from '../../../net/expression/syntax';
import { quoteName } from '../../../net/expression/tokens';
import { operation, reference } from '../../../net/expression/trees';
import { C_OPERATORS, ForeignParser, ours, truncated, type Language } from '../../foreign/translate';
import { VALUE, type TokenType, type TokenTypes } from './token-types';

/** What an input arc takes: a variable of ours for each of its tokens, or none if nothing reads them. */
export interface Bound {
  names: string[];
  type: TokenType;
}

/** By TimeNET's name. */
export type Variables = ReadonlyMap<string, Bound>;

/** What the names of an expression stand for. */
export interface Names {
  types: TokenTypes;
  /** A parameter, with its `$`, or a definition. */
  constant: (name: string) => { syntax: Syntax; isWhole: boolean } | undefined;
  typeIn: (place: string) => TokenType | undefined;
  variablesOf: (transition: string) => Variables | undefined;
  /** Ours, for a token that is counted. */
  counted: string;
}

const TEXT = /"((?:[^"\\]|\\.)*)"/g;
const MARKED_TEXT = /^_text_(\d+)$/;

/** An expression of an SCPN. TimeNET compiles it as C++, so dividing whole numbers drops the remainder. */
export class ScpnParser extends ForeignParser {
  /** The type of the tokens that `#place(…)` is counting, whose fields are bare names. */
  private counting?: TokenType;
  private readonly texts: string[];

  constructor(
    text: string,
    readonly names: Names,
    public variables: Variables = new Map(),
  ) {
    const texts: string[] = [];
    const marked = text.replace(TEXT, (_, inside: string) => ` _text_${texts.push(inside) - 1} `);
    super(text, LANGUAGE, marked.replaceAll("'", " ' "));
    this.texts = texts;
  }

  /** The next operand, if it is a name or a count. */
  ownOperand(): Syntax | undefined {
    if (this.take('#')) return this.count(this.name());
    if (/^E(XP|xp)$/.test(this.next) && this.peek(1) === '(')
      this.fail(`here ${this.next} may be a draw or a power of e`);
    const isParameter = this.take('$');
    if (!isParameter && (!/^[\p{ID_Start}_]/u.test(this.next) || this.peek(1) === '(')) return undefined;
    const name = (isParameter ? '$' : '') + this.name();
    const [text, bound] = [MARKED_TEXT.exec(name), this.variables.get(name)];
    if (text) return reference('name', this.names.types.colourOf(this.texts[Number(text[1])]));
    if (this.counting && (this.counting.basic || this.counting.fields.has(name)) && !isParameter && !isTruth(name))
      return this.fieldOf([this.names.counted], this.counting, this.counting.basic ? VALUE : name);
    if (bound) {
      if (bound.names.length !== 1) this.fail(`${name} stands for several tokens`);
      return this.fieldOf(bound.names, bound.type, bound.type.basic && VALUE);
    }
    if (isTruth(name) || /^now$/i.test(name)) return reference('name', name.toLowerCase());
    const { syntax, isWhole } = this.names.constant(name) ?? this.fail(`nothing is called ${name}`);
    return isWhole ? this.typed({ ...syntax }) : syntax;
  }

  /** Follows `first`, and any further steps after dots. */
  private fieldOf(path: string[], type: TokenType | undefined, first?: string): Reference {
    const field = first ?? (this.take('.') ? this.name() : undefined);
    if (field === undefined) return pathOf(path);
    const holds = type?.fields.get(field) ?? this.fail(`${path.join('.')} has no attribute ${field}`);
    const read = this.fieldOf([...path, field], this.names.types.recordIn(holds));
    if (holds === 'int') this.typed(read);
    return read;
  }

  /** `#place` or `#transition`, with or without a condition in brackets. */
  private count(name: string): Syntax {
    const [type, variables] = [this.names.typeIn(name), this.names.variablesOf(name)];
    if (!type && !variables) throw new InputError(`no place or transition is called ${quoteName(name)}`);
    const whole = reference(type ? 'place' : 'transition', name);
    if (!this.take('(')) return this.typed(whole);
    const outer = { counting: this.counting, variables: this.variables };
    Object.assign(this, type ? { counting: type } : { variables });
    const body = this.expression();
    this.expect(')');
    Object.assign(this, outer);
    return this.typed(type ? overTokens('count', this.names.counted, name, body) : { ...whole, bindings: [body] });
  }
}

const LANGUAGE: Language = {
  operators: { ...C_OPERATORS, '=': '=', '%': 'remainder' },
  functions: {
    ...ours('min', 'max', 'abs', 'floor', 'ceil', 'exp', 'log', 'sqrt'),
    pow: (base, exponent) => operation(base, '^', exponent),
  },
  operand: (parser) => (parser instanceof ScpnParser ? parser.ownOperand() : undefined),
  integers: { has: () => false, divide: truncated },
};

function isTruth(name: string): boolean {
  return /^(true|false)$/i.test(name);
}

/** `a.b.c` */
export function pathOf(steps: string[]): Reference {
  const path = steps.map((step) => reference('name', step));
  return { ...path[path.length - 1], ...(path.length > 1 && { path: path.slice(0, -1) }) };
}

export function overTokens(name: 'count' | 'any', variable: string, place: string, body: Syntax): Syntax {
  return { kind: 'aggregate', name, variable, domain: reference('name', place), body, start: 0, end: 0 };
}
