import { parseMultiset } from '../colours/parse';
import { byName } from '../elements';
import { unlessInvalid, type Span } from '../errors';
import { parseSignature } from '../expansion/parse';
import { parseExpression } from '../expression/parse';
import { innerParts, isBranch, partsOf, type Reference, type Syntax } from '../expression/syntax';
import type { Field } from '../fields';
import type { Net } from '../types';
import { outlineIn, outlinesOf, recordIn, recordOfPlace, type Held } from './declared';
import { parseOrder } from './parse';

/** The name of a field in an expression. Without a `record` the text does not show whose it is. */
export interface FieldUse extends Span {
  name: string;
  record?: string;
}

/** For each bound name: the record that it stands for, if it is known, and the record whose field it is, if it is one. */
type Bound = ReadonlyMap<string, { type?: string; owner?: string; hides?: Bound }>;

const NOT_EXPRESSIONS = ['class', 'subclass', 'record', 'variable', 'domain', 'index', 'table', 'signature', 'row'];

/** From left to right. Text that does not parse has none. */
export function fieldUsesIn(net: Net, { quantity, source, domain, signature = '' }: Omit<Field, 'write'>): FieldUse[] {
  const finder = new Finder(net);
  const find = (): void => {
    if (quantity === 'order') {
      const order = parseOrder(source);
      if (order.kind === 'by') finder.typeOf(order.key, finder.withFields(new Map(), outlineIn([net], domain)));
    } else if (source.trimEnd().endsWith('>')) {
      const parts = parseMultiset(source).flatMap(({ count, tuple }) => [
        count?.syntax,
        ...tuple.flat().map(({ colour }) => colour),
      ]);
      for (const part of parts) if (typeof part === 'object') finder.typeOf(part, new Map());
    } else finder.typeOf(parseExpression(source), argumentsOf(signature));
  };
  if (!NOT_EXPRESSIONS.includes(quantity)) unlessInvalid(find);
  return finder.uses.sort((a, b) => a.start - b.start);
}

function argumentsOf(signature: string): Bound {
  return new Map(parseSignature(signature).map(({ name, of }) => [name.name, { type: of?.name }]));
}

class Finder {
  readonly uses: FieldUse[] = [];

  /** `open` are the defines that are being looked into. */
  constructor(
    private readonly net: Net,
    private readonly open: string[] = [],
  ) {}

  /** Notes the uses in the expression, and gives the name of its record, if it is known to be one. */
  typeOf(syntax: Syntax, bound: Bound): string | undefined {
    if (isBranch(syntax) || syntax.kind === 'term') {
      const types = partsOf(syntax).map((part) => this.typeOf(part, bound));
      return syntax.kind === 'call' && syntax.name === 'if' ? (types[1] ?? types[2]) : undefined;
    }
    if (syntax.kind === 'aggregate') {
      const { domain, variable, body } = syntax;
      const type = domain.kind === 'range' ? undefined : recordOfPlace(this.net, domain)?.[0];
      if (domain.kind === 'range') for (const end of [domain.from, domain.to]) this.typeOf(end, bound);
      return void this.typeOf(body, new Map(bound).set(variable, { type }));
    }
    const inside = syntax.kind === 'place' ? this.withFields(bound, recordOfPlace(this.net, syntax)) : bound;
    for (const part of innerParts(syntax)) this.typeOf(part, inside);
    if (syntax.kind !== 'name') return undefined;
    const [head, ...steps] = [...(syntax.path ?? []), syntax];
    if (steps.length > 0 && !bound.has(head.name) && !this.mayBeRecord(head.name)) return undefined;
    const type = this.along(steps, this.named(head, bound));
    for (const { path } of [...(syntax.fields ?? []), ...(syntax.changes ?? [])]) this.along(path, type);
    return type;
  }

  withFields(bound: Bound, held: Held | undefined): Bound {
    const [owner, fields] = held ? [held[0], [...held[1]]] : [undefined, []];
    return new Map([...bound, ...fields.map(([name, type]) => [name, { type, owner, hides: bound }] as const)]);
  }

  private named(use: Reference, bound: Bound): string | undefined {
    const { name, start, end, isOuter, arguments: passed, indices } = use;
    const found = passed || indices ? undefined : bound.get(name);
    if (found?.hides && isOuter) return this.named({ ...use, isOuter: undefined }, found.hides);
    if (found?.owner !== undefined) this.uses.push({ name, start, end, record: found.owner });
    if (found) return found.type;
    if (outlinesOf(this.net).has(name)) return name;
    const define = this.net.defines?.find((each) => each.name === name);
    if (!define) return recordIn(this.net, this.net.colours?.find((each) => each.name === name)?.definition);
    if (this.open.includes(name) || this.open.length > MOST_DEFINES) return undefined;
    const inner = new Finder(this.net, [...this.open, name]);
    return (
      use.changes &&
      unlessInvalid(() => inner.typeOf(parseExpression(define.expression), argumentsOf(define.arguments ?? '')))
    );
  }

  private along(steps: Reference[], from: string | undefined): string | undefined {
    return steps.reduce((record, { name, start, end }) => {
      this.uses.push({ name, start, end, record });
      return outlinesOf(this.net)
        .get(record ?? '')
        ?.get(name);
    }, from);
  }

  private mayBeRecord(name: string): boolean {
    return !byName(this.net.instances).has(name) && !byName(this.net.modules).has(name);
  }
}

/** A define is looked into only for the record that it gives. */
const MOST_DEFINES = 4;
