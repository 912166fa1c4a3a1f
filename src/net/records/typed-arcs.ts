import { joined } from '../expression/trees';
import type { Expression, Leaf, Multiset } from '../typed/expression';
import type { ArcKind } from '../types';
import type { Taken, TypedTokens } from './inscriptions';

/** What an arc at a place of records has beside its count. */
export interface Inscription {
  takes?: Taken[];
  made?: TypedTokens[];
}

/** As the tokens or the weight of a plain place. */
export function countOf(made: TypedTokens[]): Multiset {
  const counts = made.map(({ count }) => count);
  return [{ sign: 1, count: joined<Leaf>(counts, '+', 0), tuple: [] }];
}

export function mapTokens(tokens: TypedTokens, map: (expression: Expression) => Expression): TypedTokens {
  const draws = tokens.draws.map((draw) => ({ ...draw, arguments: draw.arguments.map((each) => map(each)) }));
  return { ...tokens, count: map(tokens.count), draws, values: tokens.values.map((value) => map(value)) };
}

/** A transition's tokens in the order by which its bindings rank. A text lists read arcs last, so they always are. */
export function takenBy<Arc extends Inscription & { kind: ArcKind }>(arcs: Arc[]): (Taken & { arc: Arc })[] {
  return (['input', 'read'] as const).flatMap((kind) =>
    arcs.flatMap((arc) => (arc.kind === kind && arc.takes ? arc.takes.map((taken) => ({ ...taken, arc })) : [])),
  );
}
