import type { Model, ModelArc } from '../../engine/model/model';
import { outcomesOf } from '../../engine/structure/incidence';
import { namedFirings } from '../../engine/states/witness';
import { constantOf } from '../../net/expression/formula';
import type { MatrixColumn } from './types';

type Entry = [place: number, value: number | null];

export function matrixColumns(model: Model): MatrixColumn[] {
  const outcomes = outcomesOf(model);
  const named = (entries: Entry[]): Record<string, number | null> =>
    Object.fromEntries(entries.map(([place, value]) => [model.places[place].name, value]));
  const weights = (arcs: ModelArc[]): Entry[] => arcs.map(({ place, weight }) => [place, constantOf(weight) ?? null]);
  return namedFirings(model, outcomes).map((heading, column) => {
    const { inputs, outputs, change, varying } = outcomes[column];
    return {
      ...heading,
      input: named(weights(inputs)),
      output: named(weights(outputs)),
      incidence: named([
        ...[...change].map(([place, delta]): Entry => [place, Number(delta)]),
        ...varying.flatMap((part) => [...part.keys()].map((place): Entry => [place, null])),
      ]),
    };
  });
}
