import { infix, constant, variable, type Formula } from '../../net/expression/formula';
import type { Family } from '../../net/unfolding/folding';
import type { Model } from './model';

/** The tokens of a coloured place, whatever their colours. */
export function totalOf({ first, names }: Family): Formula {
  return sumOf(names.map((_, at) => variable(first + at)));
}

export function sumOf(formulas: Formula[]): Formula {
  return infix([constant(0), ...formulas], Array<'+'>(formulas.length).fill('+'));
}

/**
 * Entries by name for the places or the transitions of a model. Before the instances of a coloured one stands an entry
 * for all of them together, unless `total` has none.
 */
export function withTotals<Entry>(
  nodes: { name: string }[],
  families: Family[] | undefined,
  own: (index: number) => Entry,
  total: (family: Family, index: number) => Entry | undefined,
): Record<string, Entry> {
  if (!families) return Object.fromEntries(nodes.map(({ name }, index) => [name, own(index)]));
  return Object.fromEntries(
    families.flatMap((family, index) => {
      const whole = family.positions.length > 0 ? total(family, index) : undefined;
      const parts = family.names.map((name, at): [string, Entry] => [name, own(family.first + at)]);
      return whole === undefined ? parts : [[family.name, whole], ...parts];
    }),
  );
}

/** Other threads and machines need only the numbers, and a queue's workers refuse a model with text in it. */
export function withoutFolding(model: Model): Model {
  return model.folding ? { ...model, folding: undefined } : model;
}
