import { InputError, unlessInvalid } from '../../net/errors';
import { conjuncts, readsData, variablesOf, type Formula } from '../../net/expression/formula';
import { isLinear } from '../../net/expression/linear';
import { parseExpression } from '../../net/expression/parse';
import { leavesOf } from '../../net/expression/resolve';
import { isTruthValued } from '../../net/expression/trees';
import { unsupportedQuery } from '../../net/features';
import { formulasOf, type Query } from '../../net/query';
import { Scope } from '../../net/scope';
import type { MeasureExpression } from '../../net/typed/expression';
import type { Net, Source } from '../../net/types';
import { QueryTable } from '../queries/query-table';
import type { Relation } from './program';
import { BOUNDS } from './support';

/** What the user knows, and the bounds take on trust. */
export type Fact =
  /** It holds in every tangible marking. */
  | { kind: 'always'; source: Source; condition: Formula }
  /** Linear in long-run queries. */
  | { kind: 'average'; source: Source; comparison: Comparison; queries: Query[] };

export interface Comparison {
  left: Formula;
  relation: Relation;
  right: Formula;
}

const RELATIONS: Partial<Record<string, Relation>> = { '<': '<=', '<=': '<=', '=': '=', '>=': '>=', '>': '>=' };
const EXAMPLES = 'as in #queue <= 3, E{#queue} <= 1.5 or X{serve} = X{arrive}';

/** A fact written as a measure, so that it is resolved like one. */
function factAsMeasure(source: Source, scope: Scope): Source {
  const syntax = scope.parse(source);
  // Written out, a condition on parameters may be a mere 1.
  const compares = isTruthValued(syntax) || (syntax.kind === 'number' && parseExpression(source).kind !== 'number');
  if (!compares) throw new InputError(`a fact compares two things, ${EXAMPLES}`);
  return leavesOf(syntax).some(({ kind }) => kind === 'place' || kind === 'aggregate') ? `P{${source}}` : source;
}

/** Why the text is no fact about this net, if it is not. */
export function checkFact(net: Net, source: Source): string | undefined {
  const read = (): undefined => void factsOf(source, new Scope(net), (measure) => measure);
  return unlessInvalid(read, ({ message }) => message);
}

/** `lower` puts a measure in terms of the places and transitions that the bounds work on. */
export function factsOf(
  source: Source,
  scope: Scope,
  lower: (measure: MeasureExpression) => MeasureExpression,
): Fact[] {
  const table = new QueryTable();
  const measure = table.formulaOf(lower(scope.measure(factAsMeasure(source, scope))));
  const { queries } = table;
  if (queries.flatMap(formulasOf).some(readsData)) throw new InputError('a fact cannot read the fields of tokens');
  const query = measure.kind === 'variable' ? queries[measure.index] : undefined;
  if (query?.observation === 'state')
    return conjuncts(query.value).map((condition) => ({ kind: 'always', source, condition }));
  if (measure.kind === 'constant') return [{ kind: 'always', source, condition: measure }];
  if ([...variablesOf(measure)].some((index) => unsupportedQuery(queries[index], BOUNDS))) {
    throw new InputError('a fact may use only the long-run terms E, P and X');
  }
  return conjuncts(measure).map((condition) => {
    if (condition.kind === 'constant') return { kind: 'always', source, condition };
    const comparison = linearComparison(condition);
    if (!comparison) throw new InputError(`a fact on averages compares sums of multiples of E, P and X, ${EXAMPLES}`);
    return { kind: 'average', source, comparison, queries };
  });
}

/** A strict comparison comes back as a weak one, which is all that survives averaging. */
export function linearComparison(formula: Formula): Comparison | undefined {
  if (formula.kind !== 'infix' || !formula.operands.every(isLinear)) return undefined;
  const relation = RELATIONS[formula.operators[0]];
  return relation && { left: formula.operands[0], relation, right: formula.operands[1] };
}
