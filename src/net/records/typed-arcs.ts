import { joined, operation } from '../expression/trees';
import { allLeavesOf, fixedValue, numeral, type Expression, type Leaf, type Multiset } from '../typed/expression';
import type { ArcKind } from '../types';
import { fieldsIn } from './formulas';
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

/** A sum that reads no field of its tokens needs only their number. */
export function sumOver(place: number, token: number, body: Expression): Expression {
  const fields = allLeavesOf(body).flatMap((leaf) => (leaf.kind === 'data' ? fieldsIn(leaf.formula) : []));
  if (fields.some((field) => field.token === token)) return { kind: 'total', place, token, body };
  const tokens: Leaf = { kind: 'tokens', place };
  const all = operation<Leaf>(tokens, '*', body);
  return Number.isFinite(fixedValue(body)) ? all : { kind: 'call', name: 'if', operands: [tokens, all, numeral(0)] };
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
