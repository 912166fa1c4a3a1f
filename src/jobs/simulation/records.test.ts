import { describe, expect, test } from 'vitest';
import { runJob } from '../../dispatch/run-job';
import { parseSpn } from '../../formats/spn/read';
import { expectNear } from '../../testing/simulate';
import { sizedJobs, sizedResponse, TOKEN_CASES, tokenCase } from '../../testing/token-cases';

const simulate = (text, options = { relError: 0.15 }) => runJob('simulate', { net: parseSpn(text), ...options });
const AMPLE = '; servers inf';

test.each(Object.entries(TOKEN_CASES))('%s gets its values, with no false alarm', async (name, exact) => {
  const { measures, stopReason } = await simulate(tokenCase(name), { relError: 0.2, replications: 16 });
  expect(stopReason).toBe('precision');
  for (const [measure, value] of Object.entries(exact)) expectNear(measures[measure], value);
});

test('a goal may wait for certain tokens, and a run may end at a time', async () => {
  const text = sizedJobs('draw(uniform(0, 1))', 'T{FIRES serve[j.size < 0.1]}', AMPLE);
  const { measures } = await simulate(`${text}\nmeasure n = N{serve[j.size < 0.5]}`, { time: 10, relError: 0.15 });
  // Small jobs come at the rate 0.05 and stay 0.05; half of all come in time for 9.75 of the 10.
  expectNear(measures.m, 20.05);
  expectNear(measures.n, 0.25 * 9.75);
});

test('a fixed wait is that long however late in the run, and a date has no long run', async () => {
  const text = `${sizedJobs('0.3', 'P{now - j.born >= 0.3 AT serve}', AMPLE)}
    measure date = E{j.born AT serve}
    measure age = E{0.3 * now - 0.1 * j.born - 0.2 * j.born AT serve}`;
  const { measures } = await simulate(text, { firings: 20_000 });
  expect(measures.m.value).toBe(1);
  expect(measures.age.value).toBeCloseTo(0.09, 6);
  expect(measures.date).toMatchObject({ value: null, reason: expect.stringContaining('no value in the long run') });
});

test('a place of finished jobs is no sign of a change that lasts', async () => {
  const text = sizedJobs('if(draw(uniform(0, 1)) < 1e-9, 2, 1)').replace('q -> ;', 'q -> <j> done;');
  const { measures, stopReason } = await simulate(`${text}\nplace done: Job`, { relError: 0.2, replications: 16 });
  expect(stopReason).toBe('precision');
  expectNear(measures.m, sizedResponse(1, 1));
});

describe('no wrong interval passes', () => {
  test('when a queue is overloaded', async () => {
    const { stopReason, unstable, measures } = await simulate(sizedJobs('100'));
    expect([stopReason, unstable, measures.m.value]).toEqual(['limit', ['q'], null]);
  });

  test('when a rare class of jobs stays very long, and no count shows it', async () => {
    const text = sizedJobs('if(draw(uniform(0, 1)) < 1e-12, 1e12, 1)', undefined, AMPLE);
    const { stopReason, findings } = await simulate(text);
    expect([stopReason, findings[0].code]).toEqual(['unsettled', 'rare-branch']);
  });

  test('when a rare value makes up most of a mean at a time', async () => {
    const text = sizedJobs('if(draw(uniform(0, 1)) < 1e-7, 1e7, 1)', 'E{sum(t in q: t.size)}', AMPLE);
    const { measures, remedies } = await simulate(text, { time: 10, relError: 0.15 });
    expect(remedies.map(({ method }) => method)).toEqual(['forced-branches']);
    expectNear(measures.m, 0.5 + 5);
  });

  test('when a field is running down', async () => {
    const { stopReason, findings } = await simulate(`record Cell = {charge: int}\nvar c: Cell
      place cell: Cell = <Cell(charge: 1e12)>\nplace lit\nmeasure m = P{#lit = 1}
      transition on: <c> cell -> <c with charge: c.charge - 1> cell + lit; when c.charge > 0 AND #lit = 0
      transition off: lit ->`);
    expect([stopReason, findings[0].code]).toEqual(['unsettled', 'depletion']);
  });
});
