import { useMemo } from 'react';
import type { Value } from '../../../engine/queries/measures';
import { objectionTo, type Estimate, type Interval } from '../../../engine/simulation/types';
import type { SolveResult } from '../../../jobs/solve/types';
import { meaningHash } from '../../../net/meaning';
import { useSimulation } from '../simulate/runs';
import { useSolve } from '../solve/solve-store';
import { createQuickSolver, QUICK_MARKINGS } from '../unasked';
import { useBounds } from './store';
import type { Beside } from '../../../reports/bounds';

const MOST_MILLISECONDS = 10_000;

const useQuickSolve = createQuickSolver(MOST_MILLISECONDS);

useBounds.subscribe(({ input, result }, before) => {
  const { hash, start } = useQuickSolve.getState();
  if (!input || !result || result === before.result || hash === meaningHash(input.net)) return;
  start({ net: input.net, maxStates: QUICK_MARKINGS });
});

/** Long-run values of this version of the net: exact ones if any were found, or else those of the Simulate tab. */
export function useComparison(version: string): Beside | undefined {
  const fits = (result?: SolveResult): boolean =>
    result?.netVersion === version && result.time === undefined && result.method !== 'erlang';
  const exact = [useSolve(({ result }) => result), useQuickSolve(({ result }) => result)].find(fits);
  const simulated = useSimulation(({ result }) =>
    result?.netVersion === version && result.time === undefined && !objectionTo(result) ? result : undefined,
  );
  return useMemo(() => {
    const found = exact ?? simulated;
    if (!found) return undefined;
    const values = Object.entries<Value | Estimate>(found.measures).flatMap(([name, each]): [string, Interval][] =>
      each.value === null ? [] : [[name, { low: each.value, high: each.value, ...each }]],
    );
    return { kind: exact ? 'Exact' : 'Simulated', values: new Map(values) };
  }, [exact, simulated]);
}
