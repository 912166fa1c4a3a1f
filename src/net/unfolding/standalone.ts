import { stamped, withoutMended } from '../caveats';
import { referencesOf } from '../colours/references';
import { emptyNet } from '../elements';
import { printSyntax } from '../expression/print';
import { mapLeaves } from '../expression/resolve';
import { referencesIn, type Syntax } from '../expression/syntax';
import { number, reference, term } from '../expression/trees';
import { fieldsOf, mapTransition } from '../fields';
import type { Scope } from '../scope';
import { fixedValue, type Expression, type Leaf, type MeasureExpression, type MeasureLeaf } from '../typed/expression';
import { typeNet } from '../typed/typed-net';
import type { Arc, Commented, Id, Net, Source } from '../types';
import { drawnId } from '../instances';
import { Unfolding } from './unfold';

/**
 * The unfolded net as a document of its own, without a drawing. A parameter that shaped it, such as the size of a
 * class, is replaced by its value, since changing it would now give a net that is no unfolding.
 */
export function standalone(coloured: Net): Net {
  const typed = typeNet(withoutMended(coloured));
  const unfolding = new Unfolding(typed);
  const [placeNames, transitionNames] = [unfolding.folding.places, unfolding.folding.transitions].map((families) =>
    families.flatMap(({ names }) => names),
  );
  const fixed = shapingParameters(typed.scope);
  const syntaxOf = (tree: Expression | MeasureExpression): Syntax =>
    mapLeaves(tree, (leaf: Leaf | MeasureLeaf): Syntax => {
      switch (leaf.kind) {
        case 'parameter':
        case 'colour':
          return 'name' in leaf && !fixed.has(leaf.name)
            ? reference('name', leaf.name)
            : number(fixedValue(leaf) ?? NaN);
        case 'measure':
          return reference('name', leaf.name);
        case 'delay':
          return reference('name', 'x');
        case 'tokens':
          return reference('place', placeNames[leaf.place]);
        case 'firings':
          return term(leaf.letter, reference('transition', transitionNames[leaf.transition]));
        case 'term':
          return term(leaf.letter, syntaxOf(leaf.body), leaf.condition && syntaxOf(leaf.condition));
      }
    });
  const print = (tree: Expression | MeasureExpression): Source =>
    tree.kind === 'number' && tree.value === Infinity ? 'inf' : printSyntax(syntaxOf(tree));
  const { name, description, caveats, comments } = coloured;
  const parameters = coloured.parameters
    .filter((each) => !fixed.has(each.name))
    .map((each) => ({ ...each, value: print(typed.scope.fixed(each.value)) }));
  const measures = unfolding.measures().map((each) => ({ ...each, expression: print(each.expression) }));
  const renumbered = renumbering([...parameters, ...measures]);
  const places = Array.from(unfolding.places(), ({ tokens, capacity, ...place }) =>
    renumbered({ ...place, tokens: print(tokens), ...(capacity && { capacity: print(capacity) }) }),
  );
  const arcs: Arc[] = [];
  const transitions = Array.from(unfolding.transitions(), ({ arcs: own, ...plain }) => {
    const transition = renumbered(mapTransition(plain, print));
    for (const arc of own)
      arcs.push(
        renumbered({ ...arc, place: places[arc.place].id, transition: transition.id, weight: print(arc.weight) }),
      );
    return transition;
  });
  const kept = { description, ...(caveats && { caveats }), ...(comments && { comments }) };
  return stamped({ ...emptyNet(`${name}, unfolded`), ...kept, parameters, places, transitions, arcs, measures });
}

/** Gives instances ids that can be saved, and that avoid those of `kept`. A comment stays with the first instance. */
function renumbering(kept: { id: Id }[]): <Element extends { id: Id } & Commented>(element: Element) => Element {
  let [prefix, count, previous] = ['u', 0, ''];
  while (kept.some(({ id }) => id.startsWith(prefix))) prefix += 'u';
  return (element) => {
    if (element.comment && drawnId(element.id) === previous) delete element.comment;
    if (element.comment) previous = drawnId(element.id);
    element.id = `${prefix}${++count}`;
    return element;
  };
}

function shapingParameters({ net, palette }: Scope): Set<string> {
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
