import { MethodError, type Problem } from '../../net/errors';
import { readsData, type Formula } from '../../net/expression/formula';
import { quoteName } from '../../net/expression/tokens';
import { formulasOf, goalOf, impulsesOf, runPartsOf, type FiringSample, type Query } from '../../net/query';
import { dataReadBy } from './data-words';
import type { Model, ModelTransition } from './model';
import { TokenClocks } from './token-clocks';

/** `markings` asks only which markings follow which, to which the lengths of delays and their clocks make no difference. */
type Need = 'timing' | 'markings';

/** The plain net in which the counts of tokens change as they do in the net of records, or why there is none. */
export type Erasure = { model: Model; problem?: never } | { model?: never; problem: Problem & { cause: string } };

/** A query that reads a field becomes a `mistake` that says so. A net without records is its own erasure. */
export function eraseRecords(model: Model, need: Need = 'timing'): Erasure {
  if (!model.places.some(({ queue }) => queue)) return { model };
  const refusal = ({ id, name }: ModelTransition, why: string): Erasure => ({
    problem: {
      code: 'records',
      cause: why,
      element: id,
      where: `transition ${quoteName(name)}`,
      message: `${why}, so the tokens are not alike, and only a simulation can tell them apart`,
      advice: [{ run: 'simulate' }],
    },
  });
  for (const transition of model.transitions)
    for (const [part, formula] of partsOf(transition, model, need)) {
      const read = dataReadBy(formula, model.places, transition.binds);
      if (read !== undefined) return refusal(transition, `${part} reads the field ${read}`);
    }
  const plain = skeletonOf(model);
  if (need === 'markings') return { model: plain };
  const clocks = new TokenClocks(model);
  for (const [t, transition] of plain.transitions.entries()) {
    const verdict = clocks.verdictOn(t);
    if ('why' in verdict) return refusal(transition, verdict.why);
    if (verdict.drops && transition.delay) transition.delay = { ...transition.delay, drops: verdict.drops };
  }
  return { model: plain };
}

/** For a method that knows no records. Throws a MethodError that names what it cannot do without. */
export function erased(model: Model, need?: Need): Model {
  const erasure = eraseRecords(model, need);
  if (!erasure.problem) return erasure.model;
  const { cause: _, ...problem } = erasure.problem;
  throw new MethodError(problem);
}

/** The net with counts alone. Its formulas may still read fields, and are then undefined. */
export function skeletonOf(model: Model): Model {
  if (!model.places.some(({ queue }) => queue)) return model;
  return {
    ...model,
    places: model.places.map(({ queue: _queue, ...place }) => place),
    transitions: model.transitions.map(({ binds: _binds, clears: _clears, preempts: _preempts, ...transition }) => ({
      ...transition,
      bags: transition.bags.map(({ share, outputs }) => ({ share, outputs })),
    })),
    queries: model.queries.map((query): Query => {
      if (!formulasOf(query).some(readsData)) return query;
      const reason = `it reads the field ${readByQuery(query, model) ?? 'of a token'}, which only a simulation can follow`;
      return { observation: 'mistake', statistic: 'mean', reason };
    }),
  };
}

/** What decides the counts, each with its name. */
function partsOf(transition: ModelTransition, { places }: Model, need: Need): [string, Formula][] {
  const { kind, guard, rate, servers, delay, inputs, inhibitors, bags } = transition;
  const timed = need === 'timing' ? delay : undefined;
  const arcs = [...inputs, ...inhibitors, ...bags.flatMap(({ outputs }) => outputs)];
  const parts: [string, Formula | undefined][] = [
    ['its guard', guard],
    [kind === 'immediate' ? 'its weight' : 'its rate', rate],
    ['the number of its servers', servers],
    ...(timed?.arguments ?? []).map((each): [string, Formula] => ['its delay', each]),
    ['its speed', timed?.speed],
    ['the age of its clocks', timed?.aged],
    ...bags.map(({ share }): [string, Formula] => ['the share of an output bag', share]),
    ...arcs.map(({ place, weight }): [string, Formula] => [`its arc at ${quoteName(places[place].name)}`, weight]),
  ];
  return parts.filter((part): part is [string, Formula] => part[1] !== undefined);
}

function readByQuery(query: Query, model: Model): string | undefined {
  const { places, transitions } = model;
  const firings = [query, ...runPartsOf(query)].flatMap((each): FiringSample[] => [
    ...impulsesOf(each),
    ...(goalOf(each)?.firesIf ?? []),
  ]);
  const firedAt = (formula: Formula): ModelTransition | undefined =>
    transitions[firings.find(({ value, condition }) => value === formula || condition === formula)?.transition ?? -1];
  return formulasOf(query)
    .map((formula) => dataReadBy(formula, places, firedAt(formula)?.binds))
    .find((read) => read !== undefined);
}
