import { expect } from 'vitest';
import type { Estimate, SimulationProgress } from '../engine/simulation/types';
import { parseSpn } from '../formats/spn/read';
import { simulate } from '../jobs/simulation/simulate';
import { checkInput } from '../options/check';
import { SIMULATE, type SimulationOptions } from '../options/simulate';

/** Statements may be parted by ` | `, where the net has no output bags. */
export async function simulateText(text: string, options: SimulationOptions = {}, reports: SimulationProgress[] = []) {
  checkInput(SIMULATE, options);
  return simulate(
    { net: parseSpn(text.replaceAll(' | ', '\n')), ...options },
    {
      report: (progress) => void reports.push(progress),
      checkpoint: () => Promise.resolve(),
      threads: 1,
      openThread: () => expect.unreachable(),
    },
  );
}

/** Within twice the interval's reach, which a sound interval misses once in ten thousand seeds. */
export function expectNear({ value, low, high }: Estimate, truth: number) {
  expect(value).not.toBeNull();
  expect(truth, `${value} in [${low}, ${high}]`).toBeGreaterThanOrEqual(2 * low! - value!);
  expect(truth, `${value} in [${low}, ${high}]`).toBeLessThanOrEqual(2 * high! - value!);
}

/** M/M/1/K with service rate 1, without measures. */
export const queue = (load: number, capacity?: number) =>
  `place jobs${capacity ? `; capacity ${capacity}` : ''} | transition arrive: -> jobs; rate ${load} | transition serve: jobs -> `;

export function queueMean(load: number, capacity: number) {
  const weights = Array.from({ length: capacity + 1 }, (_, k) => load ** k);
  return weights.reduce((sum, weight, k) => sum + k * weight, 0) / weights.reduce((a, b) => a + b);
}
