import { InputError } from '../../net/errors';
import { printSyntax } from '../../net/expression/print';
import type { Syntax } from '../../net/expression/syntax';
import { quoteName } from '../../net/expression/tokens';
import { number, reference } from '../../net/expression/trees';
import type { ColourDeclaration } from '../../net/types';
import type { NetBuilder, Origin } from '../builder';
import type { ColourNames } from '../foreign/colour-names';
import { plus } from '../foreign/multisets';

/** A class of several lists keeps the names of its colours up to this size. */
const MAX_NAMED = 1000;
const LIST = /^\s*(\w*)\s*\{([^{}]*)\}\s*(?:is\s+(\w+)\s*)?$/;

/** `{a, b}`, or `p{1..N}`. */
type List = { label?: string } & ({ names: string[] } | { prefix: string; from: Syntax; to: Syntax });

/** A class as the editor defines it: `circular p{1..N} is Fast + {a, b} is Slow`. */
export class GreatSpnClass {
  readonly name: string;
  readonly isCircular: boolean;
  /** The first colour and the last, as numbers. */
  readonly from: Syntax;
  readonly to: Syntax;
  /** Our name of each static subclass, and the file's if it has one. None when the class is one unnamed list. */
  readonly subclasses: { name: string; label?: string }[] = [];
  private readonly named = new Map<string, Syntax>();
  /** `offset` turns the number in a colour's name into the colour. */
  private readonly intervals: { prefix: string; from: Syntax; to: Syntax; offset: Syntax }[] = [];
  private readonly declaration: ColourDeclaration;

  constructor(label: string, definition: string, names: ColourNames, builder: NetBuilder, origin: Origin) {
    const [, order = '', rest] = /^\s*(?:(ordered|circular|unordered|enum|agent)\b)?([^]*)$/.exec(definition) ?? [];
    const lists = withNames(rest.split('+').map(listOf));
    this.name = names.claim(label);
    this.isCircular = order === 'ordered' || order === 'circular';
    const [first] = lists;
    const isNamed = lists.every((list) => 'names' in list);
    this.from = lists.length === 1 && 'from' in first ? first.from : number(1);
    this.to = plus(this.from, -1, number(1));
    const stretches: string[] = [];
    for (const list of lists) {
      const before = this.to;
      const [start, size] = 'names' in list ? [number(1), number(list.names.length)] : [list.from, list.to];
      const offset = lists.length === 1 ? number(0) : plus(before, -1, plus(start, -1, number(1)));
      this.to = plus(offset, 1, size);
      if ('from' in list) this.intervals.push({ ...list, offset });
      const colours = ('names' in list ? list.names : []).map((name, at) => {
        const colour = isNamed ? reference('name', names.claim(name)) : plus(offset, 1, number(at + 1));
        this.named.set(name, colour);
        return printSyntax(colour);
      });
      const range = [plus(offset, 1, start), this.to].map((end) => printSyntax(end)).join('..');
      stretches.push(isNamed ? colours.join(', ') : range);
    }
    const colours = isNamed ? `{${stretches.join(', ')}}` : `${printSyntax(this.from)}..${printSyntax(this.to)}`;
    this.declaration = builder.colour({ kind: 'class', name: this.name, definition: colours }, origin);
    if (this.isCircular) this.order();
    if (!isNamed && lists.length > 1) builder.warn('the colours of a class were numbered from 1', quoteName(label));
    if (lists.length === 1 && first.label === undefined) return;
    for (const [at, list] of lists.entries()) {
      const name = names.claim(list.label ?? `${label}_${at + 1}`);
      builder.colour({ kind: 'subclass', name, definition: `{${stretches[at]}} of ${quoteName(this.name)}` }, origin);
      this.subclasses.push({ name, label: list.label });
    }
  }

  /** Gives the class successors. */
  order(): void {
    this.declaration.definition = this.declaration.definition.replace(/^(ordered )?/, 'ordered ');
  }

  colourNamed(name: string): Syntax | undefined {
    for (const { prefix, from, to, offset } of this.intervals) {
      const digits = name.startsWith(prefix) ? name.slice(prefix.length) : '';
      const value = /^\d+$/.test(digits) ? Number(digits) : NaN;
      const [least, most] = [from.kind === 'number' ? from.value : 0, to.kind === 'number' ? to.value : Infinity];
      if (value >= least && value <= most) return plus(offset, 1, number(value));
    }
    return this.named.get(name);
  }
}

function listOf(text: string): List {
  const [, prefix, body = '', label] = LIST.exec(text) ?? [];
  const ends = body.split('..').map((end) => end.trim());
  const names = body.split(',').map((name) => name.trim());
  if (ends.length === 2 && ends.every((end) => /^\w+$/.test(end))) {
    const [from, to] = ends.map((end) => (/^\d+$/.test(end) ? number(Number(end)) : reference('name', end)));
    return { label, prefix, from, to };
  }
  if (prefix === '' && names.every((name) => /^\w+$/.test(name))) return { label, names };
  throw new InputError(`expected colours such as p{1..N} or {a, b}, found "${text.trim().slice(0, 40)}"`);
}

/** Several lists are written out colour by colour, if all their ends are numbers. */
function withNames(lists: List[]): List[] {
  const named = lists.map((list): List | undefined => {
    if ('names' in list) return list;
    const { label, prefix, from, to } = list;
    if (from.kind !== 'number' || to.kind !== 'number' || prefix === '') return undefined;
    const length = to.value - from.value + 1;
    if (length < 1 || length * lists.length > MAX_NAMED) return undefined;
    return { label, names: Array.from({ length }, (_, at) => `${prefix}${from.value + at}`) };
  });
  return lists.length > 1 && named.every((list) => list !== undefined) ? named : lists;
}
