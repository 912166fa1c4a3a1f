import { isCondition, variablesOf, type Formula } from '../../../net/expression/formula';
import { impulsesOf, placesOf, type Query } from '../../../net/query';
import { formulasIn } from '../../model/formulas';
import type { Model, ModelTransition } from '../../model/model';
import { arcsOf, placesRead } from '../../model/tables';

// What a model with slots reads of its tokens' data. Whatever does not may be judged by the counts of tokens alone.

type Places = Pick<Model, 'places'>;

export function readsTokens({ places }: Places, formula: Formula): boolean {
  return places.at(-1)?.slot !== undefined && [...variablesOf(formula)].some((index) => places.at(index)?.holds);
}

/** Whether the counts say when a transition has concession, and at what rate or with what weight it fires. */
export function countsDecide(model: Places, transition: ModelTransition): boolean {
  const { guard, rate, servers } = transition;
  const formulas = [guard ?? rate, rate, servers, ...arcsOf(transition).map(({ weight }) => weight)];
  return !formulas.some((formula) => readsTokens(model, formula));
}

/** The places that a query reads, and those of the tokens whose fields it reads at firings. */
export function placesSeenBy(model: Model, query: Query): Set<number> {
  const bound = impulsesOf(query).flatMap(({ transition, value }) =>
    readsTokens(model, value) && !isCondition(value) ? (model.transitions[transition].binds ?? []) : [],
  );
  return withTotalled(model, [...placesOf(query), ...bound.map(({ place }) => place)]);
}

/** Any other place only counts. */
export function placesEverRead(model: Model): Set<number> {
  const formulas = model.transitions.flatMap(formulasIn);
  const read = [
    ...model.transitions.map((each) => placesRead(model, each)),
    ...formulas.map((formula) => variablesOf(formula)),
    ...model.queries.map(placesOf),
  ];
  return withTotalled(
    model,
    read.flatMap((places) => [...places]),
  );
}

/** These places and slots, and the places over which the totals among them range. */
export function withTotalled({ places }: Places, read: Iterable<number>): Set<number> {
  const found = new Set(read);
  for (const place of found) {
    const data = places.at(place)?.holds;
    if (data) variablesOf(data, found);
  }
  return found;
}
