import { meaningHash } from '../net/meaning';
import type { Net } from '../net/types';
import type { Folding } from '../net/unfolding/folding';

export interface Provenance {
  seconds: number;
  netVersion: string;
}

export interface Origins {
  /** For a coloured net: where the unfolded names come from. */
  origins?: Folding;
}

export function withProvenance<Result>(net: Net, work: () => Result): Result & Provenance {
  const started = performance.now();
  const result = work();
  return { ...result, seconds: (performance.now() - started) / 1000, netVersion: meaningHash(net) };
}
