import { create } from 'zustand';
import type { SolveInput } from '../../../jobs/solve/types';
import type { Net } from '../../../net/types';
import { createJobStore } from '../../store/job-store';
import { onNetOpened } from '../../store/editor';
import { CURVE_POINTS, type SolveOptions } from '../../../options/solve';
import type { Texts } from '../../../options/text';

const MARKINGS_LISTED = 100_000;
const TOKEN_COUNTS_LISTED = 4_000_000;

export const useSolve = createJobStore('solve');
export const useSettings = create<Texts>(() => ({ passage: 'true' }));

// A time or a limit that suited one net would be wrong for the next.
onNetOpened(() => useSettings.setState(useSettings.getInitialState(), true));

export function inputOf(net: Net, options: SolveOptions): SolveInput {
  return {
    ...options,
    net,
    points: options.time ? CURVE_POINTS : undefined,
    histograms: true,
    markings: Math.min(MARKINGS_LISTED, Math.ceil(TOKEN_COUNTS_LISTED / net.places.length)),
  };
}
