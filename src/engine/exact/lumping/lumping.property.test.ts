import { expect, test } from 'vitest';
import { parseSpn } from '../../../formats/spn/read';
import { solve } from '../../../jobs/solve/solve';
import { symmetricNet } from '../../../testing/symmetric-nets';

const NETS = 16;
const context = { report() {} } as never;

/** The paths at which two results differ by more than rounding. */
function differences(a: unknown, b: unknown, path = ''): string[] {
  if (typeof a === 'number' && typeof b === 'number')
    return Object.is(a, b) || Math.abs(a - b) <= 1e-8 * Math.abs(b) + 1e-13 ? [] : [`${path}: ${a} and ${b}`];
  if (!a || !b || typeof a !== 'object' || typeof b !== 'object') return a === b ? [] : [`${path}: ${a} and ${b}`];
  const keys = [...new Set([...Object.keys(a), ...Object.keys(b)])].filter((key) => key !== 'reason');
  return keys.flatMap((key) => differences(a[key as never], b[key as never], `${path}.${key}`));
}

function solved(text: string, time: number | undefined, reduce: boolean) {
  const options = { time, points: time && 2, histograms: true, markings: 100_000, method: 'ctmc' } as const;
  const { markings, ...result } = solve({ net: parseSpn(text), ...options, reduce }, context);
  const { states, tangible, measures, places, transitions, curves, histograms, warnings } = result;
  const size = markings!.places.length;
  const listed = Array.from(markings!.probabilities, (probability, row) => [
    markings!.tokens.subarray(row * size, (row + 1) * size).join(),
    probability,
  ]);
  const compared = { states, tangible, measures, places, transitions, curves, histograms, warnings };
  return { ...result, compared: { ...compared, listed: Object.fromEntries(listed) } };
}

test.each(['colours', 'modules'] as const)('lumping changes no answer of random nets in %s', (style) => {
  let lumped = 0;
  for (let seed = 1; seed <= NETS; seed++) {
    const text = symmetricNet(seed, style);
    const [on, off] = [true, false].map((reduce) => solved(text, seed % 2 ? 1.5 : undefined, reduce));
    expect(differences(on.compared, off.compared).slice(0, 5), `${seed}\n${text}`).toEqual([]);
    expect([off.lumped, off.solved]).toEqual([undefined, off.tangible]);
    if (on.lumped && Number(on.solved) < Number(on.tangible)) lumped++;
  }
  expect(lumped).toBeGreaterThan(NETS / 2);
});
