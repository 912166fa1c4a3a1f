import { coloursOf } from '../colours/classes';
import { byName } from '../elements';
import type { InputError } from '../errors';
import type { Component, Reference, Syntax } from '../expression/syntax';
import { mistake, quoteName } from '../expression/tokens';
import { joined } from '../expression/trees';
import type { Id } from '../types';
import { noValue, type Budget, type Sized } from './budget';
import { asNumber } from './literals';
import { moved, type Frame, type Home } from './names';
import { checkIndex, memberName, type Domain } from './table';

/** What paths need of the expansion that they are part of. */
export interface Expanding {
  colour: (syntax: Syntax, frame: Frame) => Syntax;
  position: (index: Syntax, domain: Domain) => number | undefined;
  choice: (index: Sized, domain: Domain, valueAt: (colour: number) => Syntax, use: Reference) => Syntax;
  /** Of a bare name that is declared at `home`. */
  declared: (use: Reference, frame: Frame, home: Home) => Syntax | undefined;
}

/** Writes out what leads into instances and rows: `web[i].ok`, `#buffer[i]`, and totals such as `#web.up`. */
export class Paths {
  constructor(
    private readonly expansion: Expanding,
    private readonly budget: Budget,
  ) {}

  /** Undefined for a path that begins at no instance, as that to a record's field does. */
  follow(use: Reference, frame: Frame, start: Home): Syntax | undefined {
    const path = (use.path ?? []).map((step) => moved(step, frame));
    const last = { ...use, path: undefined };
    if (path.at(0)?.given) return this.result({ ...use, path }, frame, start);
    if (
      use.kind === 'name' &&
      path.length > 0 &&
      (frame.bound.has(path[0].name) || !start.names().members.isInstance(path[0].name))
    )
      return undefined;
    const indices = path.map((step) => this.index(step, frame));
    const from = (home: Home, at: number): Syntax => {
      if (at === path.length)
        return use.kind === 'name' ? this.member(last, frame, home) : this.node(last, frame, home);
      const row = home.names().members.instance(path[at]);
      return this.over(row.domain, indices[at], path[at], use, (index) => {
        const inner: Home = {
          net: row.module.body,
          names: () => row.at(index).expander,
          path: home.path && [...home.path, { instance: row.instance.id, ...(index !== undefined && { index }) }],
          label: `${home.label}${memberName(row.instance.name, row.domain, index)}.`,
        };
        return from(inner, at + 1);
      });
    };
    return from(start, 0);
  }

  /** The measure of this name, if there is one. */
  measure(use: Reference, home: Home): Reference | undefined {
    const measure = byName(home.net.measures).get(use.name);
    return measure && addressed(use, home, measure.id);
  }

  private result(use: Reference, frame: Frame, home: Home): Syntax {
    if (use.kind !== 'name') throw mistake('a module that is solved alone gives only its measures', use);
    const value = (syntax: Syntax): Syntax => asNumber(this.expansion.colour(syntax, frame));
    const path = use.path?.map((step) => ({
      ...step,
      indices: step.indices?.map(value),
      given: step.given?.map((each) => ({ name: moved(each.name, frame), value: value(each.value) })),
    }));
    return home.names().members.result({ ...use, path });
  }

  private member(use: Reference, frame: Frame, home: Home): Syntax {
    const found = home.names().declares(use.name) ? this.expansion.declared(use, frame, home) : this.measure(use, home);
    if (found) return found;
    const name = quoteName(use.name);
    const hint = byName(home.net.places).has(use.name) ? `; the tokens in that place are #${home.label}${name}` : '';
    throw mistake(`${home.label.slice(0, -1)} has no define, parameter or measure named ${name}${hint}`, use);
  }

  private node(use: Reference, frame: Frame, home: Home): Syntax {
    const { places, transitions } = home.net;
    const node = use.kind === 'place' ? byName(places).get(use.name) : byName(transitions).get(use.name);
    if (!node) throw lacking(use, home);
    const domain = 'row' in node && node.row !== undefined ? home.names().members.row(use) : undefined;
    // The first brackets of a row are its index, and the parser took them for colours.
    const asTuple = domain && !use.indices ? use.tuple : undefined;
    if (asTuple && asTuple.length > 1) throw oneIndex(use);
    const index = asTuple ? indexIn(asTuple[0]) : this.index(use, frame);
    const place = { ...use, indices: undefined, ...(asTuple && { tuple: undefined }) };
    return this.over(domain, index, use, use, (at) => addressed(place, home, node.id, at));
  }

  private index(step: Reference, frame: Frame): Sized | undefined {
    const { indices } = step;
    if (step.given) throw mistake('only the first name of a path can be a module', step);
    if (indices && indices.length > 1) throw oneIndex(step);
    return indices && this.budget.measured(() => this.expansion.colour(indices[0], frame));
  }

  /** The value at the index or, without one, the total. */
  private over(
    domain: Domain | undefined,
    index: Sized | undefined,
    step: Reference,
    use: Reference,
    valueAt: (index?: number) => Syntax,
  ): Syntax {
    const name = quoteName(step.name);
    if (!domain && index) throw mistake(`${name} is no row, so it takes no index`, step);
    if (!domain) return valueAt();
    if (!index) {
      this.budget.spend(domain.size);
      return total(Array.from(coloursOf(domain), valueAt), use);
    }
    const position = this.expansion.position(index.syntax, domain);
    if (position === undefined && use.kind === 'transition')
      throw mistake('the index of a transition is fixed: it can read parameters, and the variable of a sum', step);
    if (position === undefined) return this.expansion.choice(index, domain, valueAt, { ...step, indices: [] });
    const fault = checkIndex(domain, position);
    if (fault) throw noValue(`the row ${name} has no such member: ${fault}`, step);
    return valueAt(position);
  }
}

function addressed(use: Reference, { path, label }: Home, element: Id, index?: number): Reference {
  const name = label + quoteName(use.name);
  if (!path)
    throw mistake(`this reads ${name} outside the module, which sees places there only through its ports`, use);
  const isOwn = path.length === 0 && index === undefined;
  return isOwn ? use : { ...use, name, origins: [{ path, element, ...(index !== undefined && { index }) }] };
}

/** Places stay one reference, so that a place that several ports stand for can be counted once. */
function total(terms: Syntax[], use: Reference): Syntax {
  const places = terms.flatMap((term) => (term.kind === 'place' ? term : []));
  if (places.length > 0 && places.length === terms.length)
    return { ...places[0], origins: places.flatMap(({ origins = [] }) => origins) };
  return joined(terms, use.fires ? 'or' : '+', 0);
}

/** Undefined for `all`. */
function indexIn(terms: Component): Sized | undefined {
  const operands = terms.flatMap(({ colour }) => (colour === 'all' ? [] : colour));
  if (operands.length < terms.length) {
    if (terms.length > 1) throw mistake('an index is one member of the row; take the others from its total', terms[0]);
    return undefined;
  }
  const operators = terms.slice(1).map(({ sign }) => (sign < 0 ? '-' : '+'));
  const syntax: Syntax =
    terms.length === 1 ? operands[0] : { kind: 'infix', operands: operands.map(asNumber), operators };
  return { syntax, size: 0, depth: 0 };
}

function lacking(use: Reference, { label }: Home): InputError {
  const owner = label === '' ? 'there is' : `${label.slice(0, -1)} has`;
  return mistake(`${owner} no ${use.kind} named ${quoteName(use.name)}`, use);
}

function oneIndex(row: Reference): InputError {
  return mistake(`the row ${quoteName(row.name)} has one index`, row);
}
