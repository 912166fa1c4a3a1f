import { expect, test } from 'vitest';
import { parseSpn } from '../../../formats/spn/read';
import { variablesOf } from '../../../net/expression/formula';
import { rewardOf } from '../../../net/query';
import { compile } from '../../model/compile';
import { NO_PROBE } from '../run';
import { Tracker } from './tracker';

test('long sums, ANDs and ORs follow each change of the marking through their subtotals', () => {
  const model = compile(
    parseSpn(`colour C = 1..600\nplace down: C
measure lost = E{count(c in C: #down[c] = 1)}
measure cost = E{sum(c in C: c / 10 * #down[c])}
measure none = P{all(c in C: #down[c] = 0)}
measure twice = P{any(c in C: #down[c] = 2)}`),
  );
  const integrands = model.queries.map(rewardOf);
  const tracker = new Tracker(model, { ...NO_PROBE, integrands, gauge: integrands[0] });
  const valuesAfter = (tokens: number, ...colours: number[]) => {
    for (const colour of colours) {
      tracker.marking[colour - 1] = tokens;
      tracker.touch([colour - 1]);
    }
    const sums = new Float64Array(integrands.length);
    tracker.integrals.readStale(sums, 0);
    tracker.integrals.flush(sums, 1);
    return [...sums];
  };
  expect(valuesAfter(0)).toEqual([0, 0, 1, 0]);
  expect(valuesAfter(1, 600, 1, 64, 65)).toEqual([4, expect.closeTo(73, 12), 0, 0]);
  expect(valuesAfter(2, 64)).toEqual([3, expect.closeTo(79.4, 12), 0, 1]);
  expect(valuesAfter(0, 600, 1, 64, 65)).toEqual([0, 0, 1, 0]);
  expect(variablesOf(tracker.gauge!).size).toBeLessThan(9);
});
