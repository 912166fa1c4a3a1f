import { useEffect, useMemo } from 'react';
import type { MarkingEstimate } from '../../../engine/simulation/types';
import type { SolveResult } from '../../../jobs/solve/types';
import { quoteName } from '../../../net/expression/tokens';
import { meaningHash } from '../../../net/meaning';
import { withMeasures } from '../../../net/overrides';
import type { Net } from '../../../net/types';
import type { ExactValues } from '../../../reports/simulation';
import { currentNet } from '../../store/editor';
import { createQuickSolver, QUICK_MARKINGS } from '../unasked';

// Beside each simulation the solver tries the same net. Where it succeeds cheaply, its values are shown as exact.

const MOST_MILLISECONDS = 60_000;

const useMeasures = createQuickSolver(MOST_MILLISECONDS);
const useMarkings = createQuickSolver(MOST_MILLISECONDS);

/** Keeps what has been found. */
export function stopExact(): void {
  useMeasures.getState().cancel();
  useMarkings.getState().cancel();
}

/** The exact measures stay, for the comparison of runs. */
export function forgetExactMarkings(): void {
  useMeasures.getState().cancel();
  useMarkings.getState().clear();
}

export function findExactMeasures(net: Net, time: number | undefined): void {
  const { status, hash, input, start } = useMeasures.getState();
  if (status !== 'done' || hash !== meaningHash(net) || input?.time !== time)
    start({ net, time, maxStates: QUICK_MARKINGS });
}

export function findExactMarkings(net: Net, markings: MarkingEstimate[]): void {
  const { input, start } = useMarkings.getState();
  const asked = new Set(input?.net.measures.map(({ name }) => name));
  const measures = markings.map(probabilityMeasure);
  if (measures.every((measure) => asked.has(measure))) return;
  start({
    net: withMeasures(net, Object.fromEntries(measures.map((each) => [each, each]))),
    maxStates: QUICK_MARKINGS,
  });
}

function probabilityMeasure({ marking }: MarkingEstimate): string {
  const conditions = Object.entries(marking).map(([name, tokens]) => `#${quoteName(name)} = ${tokens}`);
  return `P{${conditions.join(' AND ')}}`;
}

type LookUp = (name: string) => number | undefined;

function lookUp(result: SolveResult | undefined): LookUp {
  return (name) =>
    result && Object.hasOwn(result.measures, name) ? (result.measures[name].value ?? undefined) : undefined;
}

/** The exact values that go with the latest run. */
export function useExact(): ExactValues {
  const [measures, markings] = [useMeasures(({ result }) => result), useMarkings(({ result }) => result)];
  return useMemo(
    () => ({ measure: lookUp(measures), marking: (each) => lookUp(markings)(probabilityMeasure(each)) }),
    [measures, markings],
  );
}

/** Finds nothing if the latest run was of another net or time. If there was none, as after a reload, it solves the net. */
export function useExactMeasures(hash: string, time: number | undefined): LookUp {
  useEffect(() => {
    if (useMeasures.getState().status === 'idle') findExactMeasures(currentNet(), time);
  }, [time]);
  return lookUp(useMeasures((job) => (job.hash === hash && job.input?.time === time ? job.result : undefined)));
}
