import { stamped, withoutMended } from '../caveats';
import { referencesOf } from '../colours/references';
import { removeElements } from '../edit/remove';
import { rewriteUsages } from '../edit/usages';
import { referencesIn } from '../expression/syntax';
import { quoteName } from '../expression/tokens';
import { fieldsOf } from '../fields';
import { Scope } from '../scope';
import type { Id, Net } from '../types';
import { unfold } from './unfold';

/**
 * The unfolded net as a document of its own, without a drawing. A parameter that shaped it, such as the size of a
 * class, is replaced by its value, since changing it would now give a net that is no unfolding.
 */
export function standalone(coloured: Net): Net {
  const { net } = unfold(withoutMended(coloured));
  const scope = new Scope(net);
  const fixed = shapingParameters(coloured);
  const values = new Map(
    net.parameters.filter(({ name }) => fixed.has(name)).map(({ id, name }) => [id, scope.constant(quoteName(name))]),
  );
  const numerals = new Map([...values].map(([id, value]) => [id, value < 0 ? `(${value})` : String(value)]));
  const rewritten = rewriteUsages(numbered(net), numerals, (source, { start, end }, numeral) =>
    [source.slice(0, start).replace(/\w$/, '$& '), numeral, source.slice(end).replace(/^\w/, ' $&')].join(''),
  );
  return stamped({ ...removeElements(rewritten, values.keys()), name: `${coloured.name}, unfolded` });
}

function shapingParameters(net: Net): Set<string> {
  const { palette } = new Scope(net);
  const names = new Set<string>();
  for (const { quantity, source, domain } of fieldsOf(net)) {
    const references = referencesOf(quantity, source);
    const shapes =
      domain !== undefined ||
      quantity === 'class' ||
      quantity === 'subclass' ||
      references.some((each) => (quantity === 'guard' && palette.owns(each)) || each.within);
    const used = shapes
      ? references
      : references.flatMap((each) => (each.tuple || each.bindings ? referencesIn(each) : []));
    for (const { kind, name } of used) if (kind === 'name') names.add(name);
  }
  // The loop also visits what it adds, and so follows parameters that use others.
  for (const name of names) {
    const value = net.parameters.find((each) => each.name === name)?.value;
    for (const used of value === undefined ? [] : referencesOf('parameter', value)) names.add(used.name);
  }
  return names;
}

/** With ids that can be saved. Those of parameters and measures stay, and the new ones avoid them. */
function numbered(net: Net): Net {
  const kept = [...net.parameters, ...net.measures].map(({ id }) => id);
  let prefix = 'u';
  while (kept.some((id) => id.startsWith(prefix))) prefix += 'u';
  const ids = new Map([...net.places, ...net.transitions].map(({ id }, index) => [id, `${prefix}${index + 1}`]));
  const idOf = (id: Id): Id => ids.get(id) ?? id;
  return {
    ...net,
    places: net.places.map((place) => ({ ...place, id: idOf(place.id) })),
    transitions: net.transitions.map((transition) => ({ ...transition, id: idOf(transition.id) })),
    arcs: net.arcs.map((arc, index) => ({
      ...arc,
      id: `${prefix}a${index + 1}`,
      place: idOf(arc.place),
      transition: idOf(arc.transition),
    })),
  };
}
