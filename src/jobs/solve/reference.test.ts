import { describe, expect, test } from 'vitest';
import { parseSpn } from '../../formats/spn/read';
import { withParameters } from '../../net/overrides';
import { expectClose } from '../../testing/close';
import { netText, referenceCases } from '../../testing/nets';
import { runJob } from '../../dispatch/run-job';

// Those that give no count of markings have infinitely many.
const cases = referenceCases.filter(({ states }) => Number(states ?? 0) <= 100_000);

describe('reference answers', () => {
  test('are there', () => expect(cases.length).toBeGreaterThan(30));

  for (const { file, set, time, states, tangible, productForm, measures } of cases) {
    const net = withParameters(parseSpn(netText(`reference/${file}`)), set);
    const methods = productForm && states ? (['auto', 'ctmc'] as const) : (['auto'] as const);
    test.each(methods)(`${file} ${JSON.stringify(set)} at ${time ?? 'the long run'}, by %s`, async (method) => {
      const result = await runJob('solve', { net, time, method });
      expect([result.states, result.tangible]).toEqual([states, tangible ?? states]);
      for (const [name, value] of Object.entries(measures)) expectClose(result.measures[name].value, value);
    });
  }
});
