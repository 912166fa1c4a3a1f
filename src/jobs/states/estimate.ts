import type { Model } from '../../engine/model/model';
import { markingsAtMost, sampledMarkings } from '../../engine/states/estimate';
import { findPump } from '../../engine/states/unbounded';
import { untimedModel } from '../../engine/states/untimed';
import type { Net } from '../../net/types';
import { withProvenance } from './options';
import { Search } from './search';
import type { Provenance } from './types';

export type SizeEstimate =
  | { method: 'exact'; states: string }
  | { method: 'unbounded' }
  /** `about` comes from random walks and errs low. The two limits are proved. */
  | { method: 'sampled'; about: string; atLeast: string; atMost: string | null };

/** How many markings there are, within a second or so. */
export function estimateStates({ net }: { net: Net }): SizeEstimate & Provenance {
  return withProvenance(net, () => estimate(untimedModel(net)));
}

function estimate(model: Model): SizeEstimate {
  const search = new Search(model, undefined, () => undefined);
  const first = search.few;
  if (first.complete) return { method: 'exact', states: String(first.count) };
  if (findPump(model)) return { method: 'unbounded' };
  const counted = search.tryDiagram((diagram) => diagram.count());
  if (counted !== undefined) return { method: 'exact', states: String(counted) };
  const [least, most] = [first.markings.count, markingsAtMost(model)];
  const about = Math.min(Math.max(least, Number(sampledMarkings(model).toPrecision(2))), Number(most ?? Infinity));
  return { method: 'sampled', about: String(about), atLeast: String(least), atMost: most?.toString() ?? null };
}
