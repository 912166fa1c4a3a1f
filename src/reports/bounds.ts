import type { Family } from '../engine/bounds/program';
import { countOf, formatNumber, formatSeconds } from '../net/numbers';
import { listNames } from '../net/words';
import type { Bottleneck, BoundsResult } from '../jobs/bounds/types';

/** In the order in which they are listed. */
export const FAMILIES: Record<Family, { title: string; meaning: string }> = {
  fact: { title: 'Facts', meaning: 'What you stated.' },
  utilisation: { title: 'Utilisation law', meaning: 'Throughput is the busy servers divided by the mean delay.' },
  range: { title: 'Place bounds', meaning: 'No mean passes the largest value that a marking can give.' },
  state: { title: 'State equation', meaning: 'Mean tokens are the initial tokens plus σ firings of each transition.' },
  flow: { title: 'Flow balance', meaning: 'Tokens leave a place as fast as they come, unless they pile up.' },
  routing: {
    title: 'Routing ratios',
    meaning: 'A free choice, or a draw of output bags, divides firings in fixed shares.',
  },
  upper: { title: 'Upper enabling inequalities', meaning: 'No more servers are busy than each input allows.' },
  lower: {
    title: 'Lower enabling inequalities',
    meaning: 'Well-filled inputs keep servers busy, and never wait for an immediate transition.',
  },
  preselection: {
    title: 'Preselection',
    meaning: 'Transitions that are never enabled together divide the tokens of a place.',
  },
  trap: { title: 'Traps', meaning: 'A trap that has a token keeps one.' },
  siphon: {
    title: 'Siphons',
    meaning: 'An empty siphon stays empty, so one that feeds a live transition has a token.',
  },
  expression: { title: 'Expressions', meaning: 'These tie the means of guards, rates and measures to mean tokens.' },
};

const METHODS: Record<BoundsResult['method'], string> = {
  plain: 'Linear program',
  symmetric: 'Linear program on the coloured net, by symmetry',
  unfolded: 'Linear program on the unfolded net',
};
const DIGITS = 6;

export function describeProgram({ method, program, seconds }: BoundsResult): string {
  return `${METHODS[method]}: ${countOf(program.variables, 'variable')}, ${countOf(program.constraints, 'constraint')}, ${formatSeconds(seconds)}`;
}

/** Rounded outwards, so that what is shown is a bound too. Bounds that meet are a value, and round as one. */
export function formatBounds({ low, high }: Record<'low' | 'high', number | null>): Record<'low' | 'high', string> {
  const meet = low !== null && high !== null && high - low <= 1e-9 * Math.abs(high);
  const outwards = (bound: number, direction: number): string => {
    const rounded = Number(bound.toPrecision(DIGITS));
    const step = Number(`1e${Number(bound.toExponential().split('e')[1]) + 1 - DIGITS}`);
    const inside = !meet && !Number.isInteger(bound) && direction * (bound - rounded) > 1e-11 * Math.abs(bound);
    return formatNumber(inside ? rounded + direction * step : bound, DIGITS);
  };
  // What rounding leaves of a lower bound of 0, as on 1 - X{serve} / X{arrive}.
  const isDust = low !== null && high !== null && low < 0 && -low < 1e-13 * high;
  return {
    low: low === null ? 'none' : outwards(isDust ? 0 : low, -1),
    high: high === null ? 'none' : outwards(high, 1),
  };
}

/** The transitions, or failing them the places. */
export function describeBottleneck({ places, transitions }: Bottleneck): string {
  return listNames(transitions.length > 0 ? transitions : places, 4);
}
