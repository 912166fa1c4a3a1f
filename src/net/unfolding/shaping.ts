import { isColoured, referencesOf } from '../colours/references';
import { bareNames, bodiesOf, byId, declarationsIn } from '../elements';
import { unlessInvalid } from '../errors';
import { innerParts, partsOf, referencesIn, type Reference, type Syntax } from '../expression/syntax';
import { modelFieldsOf, type Field } from '../fields';
import { groupBy } from '../groups';
import { callsIn, neededBy, solvesModules } from '../modules/needs';
import { readsOf } from '../quantities';
import type { Scope } from '../scope';
import type { Net } from '../types';

/**
 * The parameters and tables whose values decide which places, transitions and terms the unfolded net has. The scope
 * must have typed the whole net.
 */
export function shapingParameters(scope: Scope, isPruned = false): Set<string> {
  const { net, declarations } = scope;
  const tableOf = new Map(
    net.parameters.flatMap(({ name }) =>
      Array.from(declarations.expander.tableNamed(name)?.entries.values() ?? [], (entry) => [entry.name, name]),
    ),
  );
  const names = new Set<string>();
  const add = (name: string): unknown => names.add(tableOf.get(name) ?? name);
  for (const field of modelFieldsOf(net))
    for (const { kind, name } of shapingIn(field, scope, isPruned)) if (kind === 'name') add(name);
  declarations.expander.shaping.forEach(add);
  shapingModules(net).forEach(add);
  const named = byId(bareNames(net));
  const fields = groupBy(modelFieldsOf(declarationsIn(net)), ({ element }) => named.get(element)?.name);
  // The loop also visits what it adds, and so follows parameters that use others.
  for (const name of names) {
    for (const { quantity, source, signature } of fields.get(name) ?? [])
      for (const used of referencesOf(quantity, source, signature)) if (used.kind === 'name') add(used.name);
  }
  return names;
}

/** What a module that is solved alone reads, and what one with colours does, is fixed in the flat net. */
function shapingModules(net: Net): string[] {
  const bodies = net.modules ? bodiesOf(net) : [];
  const coloured = bodies.some(isColoured) ? (net.instances ?? []) : [];
  const fixed = bodies.flatMap((body) =>
    [...modelFieldsOf(body)].flatMap(({ element, quantity, source, signature }) => {
      const references = referencesOf(quantity, source, signature);
      return callsIn(references).length > 0 || byId(coloured).has(element) ? references : [];
    }),
  );
  // A parameter of a module that is read there may stand for any that the net passes on.
  const passed = bodies.slice(1).some((body) => solvesModules({ ...body, modules: [] }))
    ? (net.instances ?? []).flatMap((each) => each.arguments)
    : [];
  const read = [
    ...fixed,
    ...passed.flatMap(({ value }) => referencesOf('parameter', value)),
    ...neededBy(net, [...callsIn(fixed), ...coloured]),
  ];
  return read.map(({ name }) => name);
}

function shapingIn({ quantity, source, domain }: Field, scope: Scope, isPruned: boolean): Reference[] {
  const { palette } = scope;
  if (scope.records.holds(domain) && !isColoured(scope.net)) return [];
  // What can occur depends on which counts are 0, and on any guard.
  if (isPruned && ['tokens', 'multiplicity', 'guard'].includes(quantity)) return referencesOf(quantity, source);
  if (domain !== undefined || ['class', 'subclass', 'restarts'].includes(quantity))
    return referencesOf(quantity, source);
  const syntax = ['constants', 'x', 'anything'].includes(readsOf(quantity))
    ? undefined
    : unlessInvalid(() => scope.parse(source));
  if (!syntax) return [];
  const references = referencesIn(syntax);
  if (references.some((each) => (quantity === 'guard' && palette.owns(each)) || each.within)) return references;
  const indices = indicesIn(syntax).filter((index) => referencesIn(index).some((each) => palette.owns(each)));
  return [...references.flatMap(innerParts), ...indices].flatMap(referencesIn);
}

function indicesIn(syntax: Syntax): Syntax[] {
  const inner = partsOf(syntax).flatMap(indicesIn);
  return syntax.kind === 'call' && syntax.name === 'entry' ? [syntax.operands[0], ...inner] : inner;
}
