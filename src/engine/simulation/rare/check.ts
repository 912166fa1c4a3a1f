import { quoteName } from '../../../net/expression/tokens';
import type { Solved } from '../remedies/solve';
import type { Estimate, Finding, Remedy } from '../types';

/** In reaches of the interval: a sound one misses by this much once in a billion runs. */
const FAR = 3;

export interface Checked {
  measures: Map<string, Estimate>;
  findings: Finding[];
  remedies: Remedy[];
}

/**
 * Holds the estimates of a small net against its exact solution, which takes the place of those that are in doubt or
 * far from it. Steering sees only the ways to an event that it was aimed along.
 */
export function checkedBy(solution: Solved, found: Checked): Checked {
  const measures = new Map(found.measures);
  const replaced = new Set<string>();
  const missed: Finding[] = [];
  for (const [name, { value }] of solution.measures) {
    const estimate = measures.get(name);
    if (value === null || estimate?.value == null) continue;
    const reach = Math.max(estimate.high - estimate.value, estimate.value - estimate.low, 1e-6 * Math.abs(value));
    if (!found.findings.some((finding) => finding.measures.includes(name))) {
      if (Math.abs(value - estimate.value) <= FAR * reach) continue;
      missed.push({
        code: 'unvisited-markings',
        measures: [name],
        message: `the run missed markings that ${quoteName(name)} depends on`,
      });
    }
    measures.set(name, { value, low: value, high: value, exact: true });
    replaced.add(name);
  }
  const mended = found.findings.filter((finding) => finding.measures.every((name) => replaced.has(name)));
  return {
    measures,
    findings: found.findings.filter((finding) => !mended.includes(finding)),
    remedies: replaced.size > 0 ? [{ method: 'solved', findings: [...mended, ...missed] }] : [],
  };
}
