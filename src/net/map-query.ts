import { constant, type Formula } from './expression/formula';
import type { FiringSample, Goal, Query, RunPart } from './query';

/** What becomes of the things in a net that a query reads. */
export interface QueryMap {
  formula: (formula: Formula) => Formula;
  /** Firings with what is read at them. The order of a list means nothing. */
  firings: (samples: FiringSample[]) => FiringSample[];
}

const ONE = constant(1);

/** The same question about other formulas and transitions. A count of one transition's firings becomes one of impulses. */
export function mapQuery(query: Query, map: QueryMap): Query {
  const { formula, firings } = map;
  const each = (transitions: number[]): FiringSample[] =>
    firings(transitions.map((transition) => ({ transition, value: ONE })));
  const goalIn = ({ goal, fires, firesIf }: Goal): Goal => ({
    goal: formula(goal),
    ...(fires && { fires: each(fires).map(({ transition }) => transition) }),
    ...(firesIf && { firesIf: firings(firesIf) }),
  });
  switch (query.observation) {
    case 'state':
    case 'accumulated':
      return { ...query, value: formula(query.value) };
    case 'throughput':
      return { observation: 'impulse-rate', statistic: 'mean', impulses: each([query.transition]) };
    case 'firings':
      return { observation: 'impulse-total', statistic: 'mean', impulses: each([query.transition]) };
    case 'impulse-rate':
    case 'impulse-total':
    case 'each-firing':
      return { ...query, impulses: firings(query.impulses) };
    case 'until':
      return { ...query, value: formula(query.value), ...goalIn(query) };
    case 'impulses-until':
      return { ...query, impulses: firings(query.impulses), ...goalIn(query) };
    case 'reach':
      return { ...query, holds: formula(query.holds), ...goalIn(query) };
    case 'state-quantile':
      return { ...query, value: formula(query.value), condition: query.condition && formula(query.condition) };
    case 'firing-quantile':
      return { ...query, samples: firings(query.samples) };
    case 'run':
    case 'run-quantile':
      return { ...query, parts: query.parts.map((part) => mapQuery(part, map) as RunPart) };
    case 'mistake':
      return query;
  }
}
