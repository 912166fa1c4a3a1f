import { Enabling, FiringRule } from '../model/firing-rule';
import type { Model } from '../model/model';
import { randomStream, uniform } from '../stats/random';
import { markingsAtMost } from '../structure/marking-limit';
import { Search } from './search';
import { findPump } from './unbounded';
import { firingsOf } from './witness';

export type SizeEstimate =
  | { method: 'exact'; states: string }
  | { method: 'unbounded' }
  /** `about` comes from random walks and errs low. The two limits are proved. */
  | { method: 'sampled'; about: string; atLeast: string; atMost: string | null };

const SAMPLES = 10_000;
/** Firings between samples, so that one says little about the next. */
const SPACING = 25;
/** Places and transitions looked at, over all firings: some tenths of a second. */
const WORK = 1.5e7;

/** How many markings there are, within a second or so. */
export function estimateSize(model: Model): SizeEstimate {
  const search = new Search(model);
  const first = search.few;
  if (first.complete) return { method: 'exact', states: String(first.count) };
  if (findPump(model)) return { method: 'unbounded' };
  const counted = search.tryDiagram((diagram) => diagram.count());
  if (counted !== undefined) return { method: 'exact', states: String(counted) };
  const [least, most] = [first.markings.count, markingsAtMost(model)];
  const about = Math.min(Math.max(least, Number(sampledMarkings(model).toPrecision(2))), Number(most ?? Infinity));
  return { method: 'sampled', about: String(about), atLeast: String(least), atMost: most?.toString() ?? null };
}

/**
 * Chao's estimate from how often a random walk meets markings once and twice. Markings that a walk seldom finds
 * escape it, so it errs low.
 */
export function sampledMarkings(model: Model): number {
  const [rule, enabling, stream] = [new FiringRule(model), new Enabling(model), randomStream(1, 0)];
  const steps = Math.min(SAMPLES * SPACING, WORK / (1 + model.places.length + model.transitions.length));
  const marking = model.initial.slice();
  const visits = new Map<string, number>();
  for (let step = 0; step < steps; step++) {
    // Sampling at random steps keeps a periodic net from showing only some of its markings.
    if (uniform(stream) * SPACING < 1) visits.set(marking.join(), (visits.get(marking.join()) ?? 0) + 1);
    const firings = firingsOf(rule, marking, enabling);
    const firing = firings.at(uniform(stream) * firings.length);
    if (firing) rule.fire(firing.transition, firing.bag, marking);
    else marking.set(model.initial);
  }
  const [once, twice] = [1, 2].map((times) => [...visits.values()].filter((count) => count === times).length);
  return visits.size + (once * (once - 1)) / (2 * (twice + 1));
}
