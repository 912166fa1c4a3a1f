import { coloursOf, isIn } from '../colours/classes';
import { byId } from '../elements';
import { InputError } from '../errors';
import { indexName } from './parse-row';
import { Scope } from '../scope';
import { quoteName } from '../expression/tokens';
import { operation } from '../expression/trees';
import { numeral, type Expression, type Leaf, type Multiset } from '../typed/expression';
import type { Arc, Id, Measure, Place, Transition } from '../types';
import type { InstanceRange } from '../unfolding/folding';
import type { Site } from './site';
import { ends } from './size';

/** An element of the flat net: its id and name there, and what is drawn, with the scope that its text is read in. */
export interface Placed<Element> {
  id: Id;
  name: string;
  drawn: Element;
  /** Runs with that scope. */
  read: <Value>(run: (scope: Scope) => Value) => Value;
}

export interface Flat {
  places: Placed<Place>[];
  transitions: Placed<Transition>[];
  measures: Placed<Measure>[];
  instances?: InstanceRange[];
}

/**
 * The elements of a net without mistakes, with those of each instance after its own. Nothing may have been read in the
 * scope yet, since this gives the nodes their numbers.
 */
export function flatten(top: Scope): Flat {
  const placed = <Element extends { id: Id; name: string }>(
    scope: Scope,
    drawn: Element,
    index?: number,
  ): Placed<Element> => ({
    id: scope.site?.idOf(drawn.id, index) ?? drawn.id,
    name: scope.site?.nameOf(drawn, index) ?? drawn.name,
    drawn,
    read: (run) => run(scope),
  });
  const { net } = top;
  const measures = net.measures.map((each) => placed(top, each));
  if (!top.site)
    return {
      places: net.places.map((each) => placed(top, each)),
      transitions: net.transitions.map((each) => placed(top, each)),
      measures,
    };
  const flat: Required<Flat> = { places: [], transitions: [], measures, instances: [] };
  const visit = (scope: Scope, site: Site, isReported: boolean, parent?: number): void => {
    const { members } = scope.declarations;
    for (const place of scope.net.places.filter((each) => !site.bindingOf(each))) {
      for (const index of members.indices(place.row)) {
        site.place(place.id, index);
        const member = placed(scope, place, index);
        // What a scope has read it remembers, and here that would hold for one index only.
        if (place.row !== undefined && indexName(place.row) !== undefined)
          member.read = (run) => members.atMember(place.row, index, () => run(new Scope(scope.net, site)));
        flat.places.push(member);
      }
    }
    for (const transition of scope.net.transitions) {
      site.transition(transition.id);
      flat.transitions.push(placed(scope, transition));
    }
    if (isReported && scope !== top) flat.measures.push(...scope.net.measures.map((each) => placed(scope, each)));
    for (const instance of scope.net.instances ?? []) {
      const { module, domain } = members.rowOf(instance);
      const [[first], isAlike] = [ends(domain), indexName(instance.row ?? '') === undefined];
      for (const index of members.indices(instance.row)) {
        const inner = scope.at([{ instance: instance.id, ...(index !== undefined && { index }) }]);
        const [id, name] = [site.idOf(instance.id, index), site.nameOf(instance, index)];
        const range: InstanceRange = {
          id,
          name,
          module: module.id,
          parent,
          places: [flat.places.length, 0],
          transitions: [flat.transitions.length, 0],
        };
        visit(inner, inner.site as Site, isReported && (!isAlike || index === first), flat.instances.push(range) - 1);
        [range.places[1], range.transitions[1]] = [flat.places.length, flat.transitions.length];
      }
    }
  };
  visit(top, top.site, measures.length === 0);
  for (const list of [flat.places, flat.transitions]) keepApart(list);
  return flat;
}

/** A node of the net may be called "db.up", in quotes. It comes first, and keeps the name. */
function keepApart(nodes: { name: string }[]): void {
  const taken = new Set<string>();
  for (const node of nodes) {
    while (taken.has(node.name)) node.name += '_';
    taken.add(node.name);
  }
}

/**
 * The places that an arc leads to, by their indices in the flat net. If its index in a row depends on variables or on
 * the marking, there is one for each member, with a factor for its weight that is 1 when that member is meant.
 */
export function endsOfArc(scope: Scope, site: Site, { place, index }: Arc): { place: number; factor?: Expression }[] {
  if (index === undefined) return [{ place: site.place(place).index }];
  const [{ members }, row] = [scope.declarations, site.rowOf(place)];
  const fixed = members.position(index, row);
  if (fixed !== undefined) return [{ place: site.place(place, fixed).index }];
  const name = quoteName(byId(scope.net.places).get(place)?.name ?? '');
  const [chosen, domain] = [scope.bound(index), members.domain(row)];
  const [first = 0, last = first] = ends(domain);
  if (domain.size === 0) throw new InputError(`the row ${name} is empty`);
  return Array.from(coloursOf(domain), (member) => {
    // The first factor is also a look-up, so that an index outside the row is a mistake and not a missing arc.
    const entries =
      member === first
        ? Array.from({ length: last - first + 1 }, (_, at) =>
            numeral(isIn(domain, first + at) ? Number(at === 0) : NaN),
          )
        : undefined;
    const factor: Expression = entries
      ? { kind: 'call', name: 'entry', operands: [chosen, numeral(first), ...entries], table: `${name}[…]` }
      : operation<Leaf>(chosen, '=', numeral(member));
    return { place: site.place(place, member).index, factor };
  });
}

export function scaledBy(weight: Multiset, factor: Expression | undefined): Multiset {
  return factor ? weight.map((term) => ({ ...term, count: operation<Leaf>(factor, '*', term.count) })) : weight;
}
