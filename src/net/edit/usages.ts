import { produce } from 'immer';
import { referencesOf } from '../colours/references';
import { bareNames, bodiesOf, byName, declarationsIn, mapBodies, mapLists, moduleAround } from '../elements';
import type { Reference } from '../expression/syntax';
import { quoteName } from '../expression/tokens';
import { fieldsOf, type Field } from '../fields';
import { remembered } from '../groups';
import { linksOf } from '../links';
import { withInherited } from '../modules/inherited';
import { isOwnMeasure } from '../modules/own-measures';
import { isInfinite } from '../quantities';
import { isRecordWord, withoutFields } from '../records/declared';
import { Scope } from '../scope';
import type { Id, Net, Source } from '../types';
import { memberUsages, type Usage } from './member-usages';

type Text = Pick<Field, 'quantity' | 'source' | 'signature' | 'domain'> & { element?: Id };
type Rewrite = (source: Source, usage: Usage, replacement: string) => Source;

/**
 * Finds what the names of a field stand for, from left to right. Unknown names are left out. For the body of a module,
 * `outer` is the net.
 */
export function usageFinder(net: Net, outer?: Net): (field: Text) => Usage[] {
  const [declared, inherited, measures, places, transitions] = [
    bareNames(declarationsIn(net)),
    outer ? bareNames(declarationsIn(outer)) : [],
    net.measures,
    net.places,
    net.transitions,
  ].map((list) => new Map(list.map(({ name, id }) => [name, id])));
  const targetOf = (reference: Reference, field: Text): Id | undefined => {
    const [{ kind, name }, { quantity, element }] = [reference, field];
    if (kind === 'place') return places.get(name);
    if (kind === 'transition') return transitions.get(name);
    if (quantity === 'density' && name === 'x') return undefined;
    // A parameter may be called real.
    if (quantity === 'record') return (byName(net.colours).get(name) ?? byName(outer?.colours).get(name))?.id;
    if (outer && isOwnMeasure(reference, field, net)) return measures.get(name);
    // A default may read its namesake in the net.
    const own = outer && quantity === 'parameter' && declared.get(name) === element ? undefined : declared.get(name);
    return (
      own ?? inherited.get(name) ?? (quantity === 'measure' || quantity === 'define' ? measures.get(name) : undefined)
    );
  };
  // A large net repeats a few expressions many times.
  const parsed = new Map<Source, Reference[]>();
  return (field) => {
    const { quantity, source, signature } = field;
    const ordered = quantity === 'order' ? field.domain : undefined;
    const references = remembered(parsed, `${quantity} ${signature} ${ordered}\n${source}`, () =>
      withoutFields(withInherited(net, outer), referencesOf(quantity, source, signature), ordered),
    );
    if (references.length === 0 || isInfinite(quantity, source)) return [];
    const paths = references.map(({ member }) => member && memberUsages(member, net, (outer ?? net).modules));
    // The variables and classes of a module may be named beside its nodes.
    const beside = paths.flatMap((path) => path?.body?.colours ?? []);
    const usages = references.flatMap((reference, at): Usage[] => {
      const target =
        targetOf(reference, field) ??
        beside.find(({ name }) => reference.kind === 'name' && name === reference.name)?.id;
      return paths[at]?.usages ?? (target === undefined ? [] : [{ ...reference, target }]);
    });
    return usages.sort((a, b) => a.start - b.start);
  };
}

/** Each field of the net and of its modules, with what its names stand for. */
export function* allUsages(net: Net): Generator<[Field, Usage[]]> {
  for (const level of bodiesOf(net)) {
    const usagesIn = usageFinder(level, level === net ? undefined : net);
    for (const field of fieldsOf(level)) yield [field, usagesIn(field)];
  }
}

/** Rewrites each use of the targets, from the right, so that the spans of those still to come stay true. */
export function rewriteUsages(net: Net, targets: ReadonlyMap<Id, string>, rewrite: Rewrite): Net {
  const users = new Set(usersOf(net, targets));
  const step = (source: Source, usage: Usage): Source => {
    const replacement = targets.get(usage.target);
    return replacement === undefined ? source : rewrite(source, usage, replacement);
  };
  return mapBodies(net, (level, isModule) => {
    const usagesIn = usageFinder(level, isModule ? net : undefined);
    // A binding's index is read beside its instance's row.
    for (const { id, instance } of level.bindings ?? []) if (users.has(id)) users.add(instance);
    return produce(level, (draft) => {
      // Reading a draft is slow, so only the users are listed.
      const part = mapLists(level, (items, same) =>
        items.flatMap(({ id }, at) => (users.has(id) ? [same(draft)[at]] : [])),
      );
      for (const field of fieldsOf({ ...part, facts: draft.facts }))
        field.write(usagesIn(field).reduceRight(step, field.source));
    });
  });
}

export function respell(
  source: Source,
  { name, start, end }: Pick<Reference, 'name' | 'start' | 'end'>,
  renamed: string,
): Source {
  if (renamed === name) return source;
  // A quoted name may touch a keyword, as in NOT"a b"; a bare one would run into it.
  const before = source.slice(0, start).replace(/\p{ID_Continue}$/u, '$& ');
  const after = source.slice(end).replace(/^\p{ID_Continue}/u, ' $&');
  return before + quoteName(renamed) + after;
}

function* usersOf(net: Net, targets: { has: (id: Id) => boolean }): Generator<Id> {
  for (const [{ element }, usages] of allUsages(net))
    if (usages.some(({ target }) => targets.has(target))) yield element;
}

/** For each element, the names that are bound around some use of it. Under such a name it would be hidden there. */
export function boundAround(net: Net): Map<Id, Set<string>> {
  const found = new Map<Id, Set<string>>();
  for (const [, usages] of allUsages(net)) {
    for (const { target, bound = [] } of usages)
      for (const name of bound) remembered(found, target, () => new Set<string>()).add(name);
  }
  return found;
}

/** The first bare name in the expression that nothing in the net has. */
export function unknownName(net: Net, source: Source): string | undefined {
  const known = [...bareNames(net), ...net.places];
  const isUnknown = ({ kind, name, indices, arguments: given, member }: Reference): boolean =>
    kind === 'name' &&
    !member &&
    !indices &&
    !given &&
    !isRecordWord(name) &&
    !known.some((each) => each.name === name) &&
    !(net.colours && new Scope(net).palette.isColourName(name));
  return withoutFields(net, referencesOf('measure', source)).find(isUnknown)?.name;
}

/** The elements with an expression that would break if these were deleted. Arcs go with their nodes. */
export function brokenBy(net: Net, ids: Iterable<Id>): Id[] {
  const deleted = new Set(ids);
  for (const { id, place, transition } of bodiesOf(net).flatMap(linksOf))
    if (deleted.has(place) || deleted.has(transition)) deleted.add(id);
  const isDeleted = (element?: { id: Id }): boolean => deleted.has(element?.id ?? '');
  const instances = bodiesOf(net)
    .flatMap((level) => level.instances ?? [])
    .filter(({ module: name, arguments: given }) => {
      const module = byName(net.modules).get(name);
      return isDeleted(module) || given.some((each) => isDeleted(byName(module?.body.parameters).get(each.name)));
    });
  const users = new Set([...usersOf(net, deleted), ...instances.map(({ id }) => id)]);
  return [...users].filter((id) => !deleted.has(id) && !isDeleted(moduleAround(net, id)));
}
