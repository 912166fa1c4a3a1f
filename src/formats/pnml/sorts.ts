import { InputError } from '../../net/errors';
import { printSyntax } from '../../net/expression/print';
import type { Syntax } from '../../net/expression/syntax';
import { quoteName } from '../../net/expression/tokens';
import { number, reference } from '../../net/expression/trees';
import type { NetBuilder } from '../builder';
import { ColourNames } from '../foreign/colour-names';
import { attribute, child, children, type XmlElement } from '../xml/read';
import { faultIn, required } from './labels';

// The declarations of a symmetric net.

const MAX_ARITY = 100;
/** The list of names is one expression, which has a limit on its length. */
const MAX_NAMED = 10_000;

export interface BasicSort {
  name: string;
  /** Set too when a term takes a successor, which some files do in sorts that are not cyclic. */
  isOrdered: boolean;
  /** The numbers that its colours are, or their positions when they have names. */
  from: number;
  to: number;
  names?: string[];
  line: number;
}

/** The classes of a product. The sort `dot` has none. */
export type Sort = BasicSort[];

/** What a `useroperator` refers to. */
export type Constant = { of: BasicSort } & ({ value: number } | { subclass: string });

export interface Variable {
  name: string;
  of: BasicSort;
}

export function colourSyntax({ names }: BasicSort, value: number): Syntax {
  return names ? reference('name', names[value - 1]) : number(value);
}

export function unsupported({ name, line }: XmlElement, what: string): InputError {
  return new InputError({ line, message: `<${name}> is not among the ${what} of symmetric nets that Sojourn reads` });
}

export class Declarations {
  readonly constants = new Map<string, Constant>();
  /** A variable of a product is one variable for each class. */
  readonly variables = new Map<string, Variable[]>();
  private readonly names = new ColourNames();
  private readonly namedSorts: Map<string, XmlElement>;
  /** Undefined while a sort is being read. */
  private readonly sorts = new Map<string, Sort | undefined>();
  private readonly classes: BasicSort[] = [];
  /** Ranges that have no declaration of their own, by their ends. */
  private readonly ranges = new Map<string, BasicSort>();
  private readonly subclasses: { name: string; definition: string; line: number }[] = [];
  private depth = 0;

  constructor(elements: XmlElement[]) {
    const ofKind = (kind: string): XmlElement[] => elements.filter(({ name }) => name === kind);
    const other = elements.find(({ name }) => !['namedsort', 'variabledecl', 'partition'].includes(name));
    if (other) throw unsupported(other, 'declarations');
    this.namedSorts = new Map(ofKind('namedsort').map((each) => [required(each, 'id'), each]));
    for (const element of this.namedSorts.values()) this.namedSort(element);
    for (const element of ofKind('partition')) this.partition(element);
    for (const element of ofKind('variabledecl')) {
      const [id, sort] = [required(element, 'id'), this.sortIn(element)];
      const name = attribute(element, 'name') ?? id;
      const parts = sort.map((of, at) => ({
        of,
        name: this.names.claim(sort.length > 1 ? `${name}_${at + 1}` : name),
      }));
      this.variables.set(id, parts);
    }
  }

  /** Once all terms are read. */
  declareIn(builder: NetBuilder): void {
    for (const { name, isOrdered, from, to, names, line } of this.classes) {
      const colours = names ? `{${names.map(quoteName).join(', ')}}` : `${from}..${to}`;
      builder.colour({ kind: 'class', name, definition: `${isOrdered ? 'ordered ' : ''}${colours}` }, { line });
    }
    for (const { line, ...subclass } of this.subclasses) builder.colour({ kind: 'subclass', ...subclass }, { line });
    for (const { name, of } of [...this.variables.values()].flat())
      builder.colour({ kind: 'variable', name, definition: quoteName(of.name) });
  }

  /** The sort that is the first child of `owner`. */
  sortIn(owner: XmlElement): Sort {
    const element = owner.children.at(0);
    if (!element) throw faultIn(owner, 'it names no sort');
    return this.sort(element, owner.name === 'namedsort' ? owner : undefined);
  }

  private sort(element: XmlElement, declaration?: XmlElement): Sort {
    switch (element.name) {
      case 'dot':
        return [];
      case 'usersort': {
        const id = required(element, 'declaration');
        const named = this.namedSorts.get(id);
        // TAPAAL uses the sort dot without declaring it.
        if (!named && id !== 'dot') throw faultIn(element, `no <namedsort> has the id ${id}`);
        return named ? this.namedSort(named) : [];
      }
      case 'productsort': {
        const sort = element.children.flatMap((part) => this.sort(part));
        if (sort.length > MAX_ARITY) throw faultIn(element, `a product may have at most ${MAX_ARITY} sorts`);
        return sort;
      }
      case 'finiteintrange':
        return [this.range(element, declaration)];
      case 'cyclicenumeration':
      case 'finiteenumeration':
        return [this.enumeration(element, declaration)];
      default:
        throw unsupported(element, 'sorts');
    }
  }

  private namedSort(element: XmlElement): Sort {
    const id = required(element, 'id');
    if (!this.sorts.has(id) && this.depth < MAX_ARITY) {
      this.sorts.set(id, undefined);
      this.depth++;
      this.sorts.set(id, this.sortIn(element));
      this.depth--;
    }
    const sort = this.sorts.get(id);
    if (!sort) throw faultIn(element, `sorts refer to each other in a circle, or more than ${MAX_ARITY} deep`);
    return sort;
  }

  private range(element: XmlElement, declaration?: XmlElement): BasicSort {
    const [from, to] = ['start', 'end'].map((end) => integerIn(element, end));
    const known = this.ranges.get(`${from} ${to}`);
    if (known && !declaration) return known;
    const range = this.addClass(declaration ?? element, { isOrdered: false, from, to });
    this.ranges.set(`${from} ${to}`, known ?? range);
    return range;
  }

  /** Colours that are named 0, 1, 2 and so on become a range, and so do very many. */
  private enumeration(element: XmlElement, declaration?: XmlElement): BasicSort {
    const constants = children(element, 'feconstant');
    if (constants.length === 0) throw faultIn(element, 'it has no colours');
    const labels = constants.map((each) => attribute(each, 'name') ?? required(each, 'id'));
    const areNumbers = labels.every((label, at) => /^\d{1,9}$/.test(label) && Number(label) === Number(labels[0]) + at);
    const from = areNumbers ? Number(labels[0]) : 1;
    const isOrdered = element.name === 'cyclicenumeration';
    const of = this.addClass(declaration ?? element, { isOrdered, from, to: from + labels.length - 1 });
    const ids = constants.map((each) => required(each, 'id'));
    if (!areNumbers && labels.length <= MAX_NAMED)
      of.names = labels.map((label, at) => this.names.claim(/^\d/.test(label) ? ids[at] : label, ids[at]));
    for (const [at, id] of ids.entries()) {
      if (this.constants.has(id)) throw faultIn(constants[at], 'another colour has this id too');
      this.constants.set(id, { of, value: from + at });
    }
    return of;
  }

  private addClass(element: XmlElement, fields: Pick<BasicSort, 'isOrdered' | 'from' | 'to'>): BasicSort {
    const name = this.names.claim(attribute(element, 'name') ?? attribute(element, 'id') ?? 'Class');
    const added = { name, line: element.line, ...fields };
    this.classes.push(added);
    return added;
  }

  private partition(element: XmlElement): void {
    const sort = this.sortIn(element);
    if (sort.length !== 1) throw faultIn(element, 'only a sort that is no product can be partitioned');
    const [of] = sort;
    for (const part of children(element, 'partitionelement')) {
      const members = part.children.map((member) => {
        if (member.name === 'finiteintrangeconstant') return integerIn(member, 'value');
        const constant = this.constants.get(required(member, 'declaration'));
        if (constant?.of === of && 'value' in constant) return constant.value;
        throw faultIn(part, `${required(member, 'declaration')} is not a colour of ${quoteName(of.name)}`);
      });
      const id = required(part, 'id');
      const name = this.names.claim(attribute(part, 'name') ?? id, id);
      const colours = members.map((value) => printSyntax(colourSyntax(of, value))).join(', ');
      this.subclasses.push({ name, definition: `{${colours}} of ${quoteName(of.name)}`, line: part.line });
      this.constants.set(id, { of, subclass: name });
    }
  }
}

/** What the net and its pages declare. */
export function declarationsIn(container: XmlElement): XmlElement[] {
  return container.children.flatMap((each) => {
    if (each.name === 'page') return declarationsIn(each);
    return each.name === 'declaration' ? (child(child(each, 'structure'), 'declarations')?.children ?? []) : [];
  });
}

export function integerIn(element: XmlElement, key: string): number {
  const text = required(element, key);
  if (/^[-+]?\d+$/.test(text) && Number.isSafeInteger(Number(text))) return Number(text);
  throw faultIn(element, `its ${key} must be a whole number below 2^53, but is "${text.slice(0, 40)}"`);
}
