import { parseClass } from '../colours/parse';
import { referencesOf } from '../colours/references';
import { inOrder } from '../dependencies';
import { bareNames, bodiesOf, byName, declarationsIn, emptyNet, mapLists, type Named } from '../elements';
import { unlessInvalid } from '../errors';
import type { Reference, Syntax } from '../expression/syntax';
import { fieldsOf, type Field } from '../fields';
import { groupBy, remembered } from '../groups';
import type { Id, Instance, Module, Net, Source } from '../types';
import { isOwnMeasure } from './own-measures';

/** A module, and the parameters that are given to it. */
type Call = Pick<Instance, 'module'> & { arguments: { name: string; value: Source | Syntax }[] };

const lists = new WeakMap<Net, Map<Id, Reference[]>>();

/** By element. */
function referencesBy(net: Net): Map<Id, Reference[]> {
  const inField = (field: Field): Reference[] =>
    referencesOf(field.quantity, field.source, field.signature).filter((each) => !isOwnMeasure(each, field, net));
  return remembered(lists, net, () => {
    const groups = groupBy(fieldsOf(net), ({ element }) => element);
    return new Map(Array.from(groups, ([id, fields]) => [id, fields.flatMap(inField)]));
  });
}

/** The modules that are solved alone in these. */
export function callsIn(references: Reference[]): Call[] {
  return references.flatMap(({ name, given }) =>
    given ? { module: name, arguments: given.map((each) => ({ ...each, name: each.name.name })) } : [],
  );
}

/** The modules that a net or a body uses itself, each with the element that does. */
export function callsOf(net: Net): (Call & { id: Id })[] {
  const solved = [...referencesBy(net)].flatMap(([id, references]) =>
    callsIn(references).map((call) => ({ ...call, id })),
  );
  return [...(net.instances ?? []), ...solved];
}

/** Whether it reads the result of a module that is solved alone. */
export function solvesModules(net: Net): boolean {
  return !!net.modules && bodiesOf(net).some((body) => callsOf(body).length > (body.instances?.length ?? 0));
}

/** By name: how many levels each module has or, if it contains itself or one that does, the names of that circle. */
export function nestingOf({ modules = [] }: Net): { depths: Map<string, number>; circles: Map<string, string[]> } {
  const items = modules.map(({ name, body }) => ({ name, needs: callsOf(body).map(({ module }) => module) }));
  const [{ ordered, circular }, depths] = [inOrder(items), new Map<string, number>()];
  for (const { name, needs } of ordered)
    depths.set(name, 1 + needs.reduce((most, each) => Math.max(most, depths.get(each) ?? 0), 0));
  return { depths, circles: new Map(circular.map(([{ name }, circle]) => [name, circle])) };
}

/** Whether a name in a field of this element of a module is not the module's own. A default may read its namesake. */
function outsideOf(body: Net): (reference: Reference, element: Id) => boolean {
  const own = byName(bareNames(declarationsIn(body)));
  return ({ kind, name, member, given }, element) => {
    if (kind !== 'name' || given || (member && byName(body.instances).has(name))) return false;
    return !own.has(name) || (own.get(name)?.id === element && byName(body.parameters).get(name)?.index === undefined);
  };
}

/** The modules and the declarations of the net that these uses of modules build on, directly or not. */
export function neededBy(net: Net, calls: Call[]): Set<Named> {
  const declared = byName(bareNames(declarationsIn(net)));
  const [found, seen, waiting] = [new Set<Named>(), new Set<string>(), [...calls]];
  const names = new Set<string>();
  const visit = (module: Module, given: Set<string>): void => {
    const { body } = module;
    const replaced = new Set(body.parameters.flatMap(({ id, name }) => (given.has(name) ? id : [])));
    const isOutside = outsideOf(body);
    found.add(module);
    waiting.push(...callsOf(body).filter(({ id }) => !replaced.has(id)));
    for (const [id, references] of referencesBy(body))
      for (const each of replaced.has(id) ? [] : references) if (isOutside(each, id)) names.add(each.name);
  };
  // Both loops also visit what they add.
  for (const call of waiting) {
    const [module, given] = [byName(net.modules).get(call.module), call.arguments.map(({ name }) => name)];
    const key = JSON.stringify([call.module, given]);
    if (module && !seen.has(key)) visit(module, new Set(given));
    seen.add(key);
    for (const name of names) {
      const declaration = declared.get(name);
      names.delete(name);
      if (!declaration || found.has(declaration)) continue;
      found.add(declaration);
      const references = referencesBy(net).get(declaration.id) ?? [];
      waiting.push(...callsIn(references));
      for (const each of references) if (each.kind === 'name' && !each.given) names.add(each.name);
    }
  }
  // The names of colours are not traced to their classes.
  for (const each of net.colours ?? []) {
    if (each.kind === 'class' && each.definition.includes('{') && !found.has(each) && isNamedIn(each.definition, found))
      found.add(each);
  }
  return found;

  function isNamedIn(definition: string, elements: Set<Named>): boolean {
    const colours = new Set(namedColours(definition));
    const inside = (each: Named): Reference[] =>
      'body' in each
        ? [...referencesBy((each as Module).body).values()].flat()
        : (referencesBy(net).get(each.id) ?? []);
    return [...elements].some((each) => inside(each).some(({ name }) => colours.has(name)));
  }
}

/** A net that has only what these uses of modules need. */
export function supportOf(net: Net, calls: Call[]): Net {
  const needed = neededBy(net, calls);
  return mapLists(emptyNet(net.name), (_, same) => same(net).filter((each) => needed.has(each as unknown as Named)));
}

/** The bare names of `net` that must be declared before these references are read. Modules see those of `whole`. */
export function namesNeeded(references: Reference[], net: Net, whole?: Net): string[] {
  const [names, calls]: [string[], Call[]] = [[], []];
  const [waiting, seen] = [[...references], new Set<Instance>()];
  // The loop also visits what it adds.
  for (const each of waiting) {
    const instance = each.member && !each.given ? byName(net.instances).get(each.name) : undefined;
    if (each.given) calls.push(...callsIn([each]));
    else if (!instance && each.kind === 'name') names.push(each.name);
    if (!instance || seen.has(instance)) continue;
    seen.add(instance);
    calls.push(instance);
    waiting.push(...(referencesBy(net).get(instance.id) ?? []));
  }
  const needed = whole && calls.length > 0 ? [...neededBy(whole, calls)] : [];
  return [...names, ...needed.flatMap((each) => ('body' in each ? [] : each.name))];
}

const colourNames = new WeakMap<object, Set<string>>();

/** Of the colours, classes and variables that the net's modules declare. */
export function namesInModules({ modules }: Net): ReadonlySet<string> {
  if (!modules) return new Set();
  return remembered(colourNames, modules, () => {
    const declarations = modules.flatMap(({ body }) => body.colours ?? []);
    return new Set(
      declarations.flatMap(({ kind, name, definition }) => [
        name,
        ...(kind === 'class' ? namedColours(definition) : []),
      ]),
    );
  });
}

/** How many variables the net and its earlier modules declare. */
export function variablesBefore(net: Net, module: Module): number {
  if (!module.body.colours) return 0;
  const earlier = net.modules?.slice(0, net.modules.indexOf(module)).map(({ body }) => body) ?? [];
  return [net, ...earlier].flatMap(({ colours = [] }) => colours).filter(({ kind }) => kind === 'variable').length;
}

function namedColours(definition: string): string[] {
  const syntax = unlessInvalid(() => parseClass(definition));
  return syntax && 'names' in syntax ? syntax.names.map(({ name }) => name) : [];
}
