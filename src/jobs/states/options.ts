import { meaningHash } from '../../net/meaning';
import type { Net } from '../../net/types';
import { type Provenance } from './types';

export function withProvenance<Result>(net: Net, work: () => Result): Result & Provenance {
  const started = performance.now();
  const result = work();
  return { ...result, seconds: (performance.now() - started) / 1000, netVersion: meaningHash(net) };
}
