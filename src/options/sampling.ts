import { SEED } from './common';
import type { Options } from './schema';
import { notNegative, positive, share, whole } from './values';

/** What every job that estimates by simulation takes. */
export const SAMPLING = {
  relError: {
    type: share((value) => value >= 0, 'a number, 0 or more'),
    label: 'Relative error',
    help: 'the half-width to reach, as a share of the value',
    argument: 'share',
    default: 0.01,
    page: 'main',
    sample: '0.1,0.03,0.01',
  },
  absError: {
    type: notNegative,
    label: 'Absolute error',
    help: 'a half-width this small is enough too',
    otherwise: 'none',
    sample: '0.01,0.001',
  },
  seed: SEED,
  confidence: {
    type: share((value) => value > 0 && value < 1, 'between 0 and 1, such as 0.95'),
    label: 'Confidence',
    help: 'how often an interval is right',
    more: 'It holds for each interval on its own.',
    argument: 'level',
    default: 0.95,
    sample: '0.9,0.95,0.99',
  },
  maxFirings: {
    type: whole(1),
    label: 'Most firings',
    help: 'the limit on firings',
    argument: 'count',
    default: 1e9,
    sample: '1e6,1e7,1e8',
  },
  maxSeconds: { type: positive, label: 'Most seconds', help: 'the limit on real time', otherwise: 'no limit' },
} as const satisfies Options;

export function unreachablePrecision({
  relError,
  absError,
}: {
  relError?: number;
  absError?: number;
}): string | undefined {
  if (relError !== 0 || absError) return undefined;
  return 'a relative error of 0 cannot be reached; raise it, or give an absolute error';
}
