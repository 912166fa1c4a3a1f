import { InputError } from '../../net/errors';
import { constantOf, type Formula } from '../../net/expression/formula';
import { asCount } from '../../net/expression/rounding';
import { quoteName } from '../../net/expression/tokens';
import { onTokens, withTokens } from '../../net/records/formulas';
import type { TypedTokens } from '../../net/records/inscriptions';
import { takenBy } from '../../net/records/typed-arcs';
import { formulaOf } from '../../net/typed/expression';
import type { TypedQueue } from '../../net/typed/typed-net';
import type { PlainTransition } from '../../net/unfolding/unfold';
import { mapFormulas } from './formulas';
import type { ModelPlace, ModelTransition, NewTokens, Queue } from './model';

export function compileQueue({ record, order, initial }: TypedQueue, place: number): Queue {
  return {
    record,
    order: order.kind === 'by' ? { kind: 'by', key: withTokens(formulaOf(order.key), () => 0) } : order,
    initial: initial.map((tokens) => newTokens(tokens, place, [])).filter(isSome),
  };
}

/** Adds to a transition that has its counts what it does with records. */
export function withRecords(counted: ModelTransition, plain: PlainTransition, places: ModelPlace[]): ModelTransition {
  const { id, name, timing } = plain;
  const arcs = plain.arcs.filter(({ place, weight }) => places[place].queue && constantOf(formulaOf(weight)) !== 0);
  if (arcs.length === 0) return counted;
  const taken = takenBy(arcs);
  if (taken.some(({ arc }) => constantOf(formulaOf(arc.weight)) === undefined)) {
    const message = 'the place that it takes a record from cannot depend on the marking or on a field';
    throw new InputError({ element: id, where: `transition ${quoteName(name)}`, message });
  }
  const variables = taken.map(({ variable }) => variable);
  const clears = arcs.flatMap(({ kind, place }) => (kind === 'reset' ? place : []));
  const bags = counted.bags.map((bag, at) => {
    const made = arcs.flatMap((arc) =>
      (arc.bag ?? 0) === at ? (arc.made ?? []).map((tokens) => newTokens(tokens, arc.place, variables)) : [],
    );
    const some = made.filter(isSome);
    return some.length > 0 ? { ...bag, made: some } : bag;
  });
  const binds = taken.map(({ name, arc }) => ({ name, place: arc.place, stays: arc.kind === 'read' }));
  const transition = {
    ...counted,
    ...(binds.length > 0 && { binds, ...('preempts' in timing && timing.preempts && { preempts: true as const }) }),
    ...(clears.length > 0 && { clears }),
    bags,
  };
  return mapFormulas(transition, (formula: Formula) => onTokens(formula, variables));
}

function isSome({ count }: NewTokens): boolean {
  return constantOf(count) !== 0;
}

function newTokens({ count, from, draws, values }: TypedTokens, place: number, variables: number[]): NewTokens {
  return {
    place,
    count: asCount(formulaOf(count)),
    ...(from !== undefined && { from: variables.indexOf(from) }),
    draws: draws.map(({ distribution, arguments: given }) => ({ distribution, arguments: given.map(formulaOf) })),
    values: values.map(formulaOf),
  };
}
