import type { SolveInput } from '../../../jobs/solve/types';
import type { Net } from '../../../net/types';
import { currentNet } from '../../store/editor';
import { createJobStore } from '../../store/job-store';
import { flatNodes } from '../../store/scopes';
import { readForm } from '../../../options/form';
import { CURVE_POINTS, SOLVE, type SolveOptions } from '../../../options/solve';
import type { Texts } from '../../../options/text';
import { createNetSettings } from '../net-settings';

const MARKINGS_LISTED = 100_000;
const TOKEN_COUNTS_LISTED = 4_000_000;

export const useSolve = createJobStore('solve');
export const useSettings = createNetSettings<Texts>({ passage: 'true' });

/** Solves the open net with the settings of the tab. */
export function startSolve(): void {
  useSolve.getState().start(inputOf(currentNet(), readForm<SolveOptions>(SOLVE, useSettings.getState()).values));
}

function inputOf(net: Net, options: SolveOptions): SolveInput {
  return {
    ...options,
    net,
    points: options.time ? CURVE_POINTS : undefined,
    histograms: true,
    markings: Math.min(MARKINGS_LISTED, Math.ceil(TOKEN_COUNTS_LISTED / (flatNodes(net) ?? net).places.length)),
  };
}
