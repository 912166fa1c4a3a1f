import { create } from 'zustand';
import type { SolveInput, SolveMethod } from '../../../jobs/solve/types';
import { parseNumber } from '../../../net/numbers';
import type { Net } from '../../../net/types';
import { createJobStore } from '../../store/job-store';
import { onNetOpened } from '../../store/editor';

/** Numbers are kept as they were typed. An empty field means the default. */
export interface Settings {
  time: string;
  method: SolveMethod;
  maxStates: string;
  phases: string;
  passage: boolean;
}

const CURVE_POINTS = 100;
const MARKINGS_LISTED = 100_000;
const TOKEN_COUNTS_LISTED = 4_000_000;

export const useSolve = createJobStore('solve');
export const useSettings = create<Settings>(() => ({
  time: '',
  method: 'auto',
  maxStates: '',
  phases: '',
  passage: true,
}));

// A time or a limit that suited one net would be wrong for the next.
onNetOpened(() => useSettings.setState(useSettings.getInitialState()));

function given(text: string): number | undefined {
  return text.trim() === '' ? undefined : parseNumber(text);
}

export function mistakesIn({ time, method, maxStates, phases }: Settings): Partial<Record<keyof Settings, string>> {
  const whole = (text: string): string | undefined => {
    const count = given(text) ?? 1;
    return Number.isInteger(count) && count >= 1 ? undefined : 'Give a whole number, 1 or more.';
  };
  return {
    time: (given(time) ?? 0) >= 0 ? undefined : 'Give a number, 0 or more, or leave it empty for the long run.',
    maxStates: whole(maxStates),
    phases: method === 'erlang' ? whole(phases) : undefined,
  };
}

export function inputOf(net: Net, { method, passage, ...typed }: Settings): SolveInput {
  const time = given(typed.time);
  return {
    net,
    method,
    time,
    passage,
    points: time ? CURVE_POINTS : undefined,
    maxStates: given(typed.maxStates),
    phases: method === 'erlang' ? given(typed.phases) : undefined,
    histograms: true,
    markings: Math.min(MARKINGS_LISTED, Math.ceil(TOKEN_COUNTS_LISTED / net.places.length)),
  };
}
