import { variable, variablesOf, type Formula } from '../../../net/expression/formula';
import { formulasOf } from '../../../net/query';
import type { Bag, Model, ModelMeasure } from '../../model/model';
import { placesRead } from '../../model/tables';

/** The model with these measures alone, and only the queries that they use. */
export function withOnly(model: Model, measures: ModelMeasure[]): Model {
  const kept = new Map<number, number>();
  const renumbered = (formula: Formula): Formula => {
    if (formula.kind === 'constant') return formula;
    if (formula.kind !== 'variable') return { ...formula, operands: formula.operands.map(renumbered) };
    const index = kept.get(formula.index) ?? kept.size;
    kept.set(formula.index, index);
    return variable(index);
  };
  const rewritten = measures.map((measure) => ({ ...measure, formula: renumbered(measure.formula) }));
  return { ...model, measures: rewritten, queries: [...kept.keys()].map((query) => model.queries[query]) };
}

/**
 * The model without the arcs into places that nothing reads, such as one that collects finished jobs. They change no
 * measure, and with them no marking would ever come again.
 */
export function withoutSinks(model: Model, alsoRead: Formula[]): Model {
  const { transitions, queries } = model;
  const read = new Set(transitions.flatMap((transition) => [...placesRead(model, transition)]));
  const bags = transitions.flatMap((transition) => transition.bags);
  const formulas = [
    ...alsoRead,
    ...queries.flatMap(formulasOf),
    ...transitions.flatMap(({ delay }) => delay?.arguments ?? []),
    ...bags.flatMap(({ share, outputs }) => [share, ...outputs.map(({ weight }) => weight)]),
  ];
  for (const formula of formulas) variablesOf(formula, read);
  const trimmed = (bag: Bag): Bag => ({ ...bag, outputs: bag.outputs.filter(({ place }) => read.has(place)) });
  return { ...model, transitions: transitions.map((each) => ({ ...each, bags: each.bags.map(trimmed) })) };
}
