import { describe, expect, it } from 'vitest';
import { parseSpn } from '../../formats/spn/read';
import { messageOf } from '../../net/errors';
import { expectNear, simulateText } from '../../testing/simulate';
import { runJob } from '../../dispatch/run-job';

const SOURCE = 'place q\ntransition arrive: -> q; immediate\ntransition serve: q -> ; rate 2\nmeasure jobs = E{#q}';
/** It begins only after a timed firing, and its guard would end it after a trillion. */
const LATE = `
  place on
  place q
  transition open: -> on
  transition arrive: -> q; immediate; when #on > 0 AND #q < 1e12
  transition serve: q -> ; delay det(1)
  measure jobs = E{#q}`;

describe.each([SOURCE, LATE])('endless immediate firings (%#)', (text) => {
  const ending = (job, options) =>
    runJob(job, { net: parseSpn(text), ...options }).catch((error) => ({ limit: messageOf(error), firings: 0 }));

  it.each([
    ['simulate', {}],
    ['simulate', { time: 50 }],
    ['simulateRare', {}],
    ['simulateRare', { time: 50 }],
    ['responseTimes', { from: 'arrive', to: 'serve' }],
  ])('stop %s %j at the limit on firings, and are named', async (job, options) => {
    const { limit, firings } = await ending(job, { ...options, maxFirings: 3000 });
    expect(limit).toMatch(/limit of 3,000 firings.*arrive/);
    expect(firings).toBeLessThan(6000);
  });

  it('stop at the limit on seconds', async () => {
    const { limit, firings } = await ending('simulate', { maxSeconds: 0.3 });
    expect(limit).toMatch(/arrive|0.3 s/);
    expect(firings).toBeLessThan(60_000_000);
  });
});

it('goes on through long streaks of immediate firings that end', async () => {
  const text = `
    place batch | place out | transition come: -> 5000 batch; rate 1 | transition pass: batch -> out; immediate
    transition clear: -> ; reset out; rate 3 | measure busy = P{#out > 0} | measure held = P{#batch + #out = 5000}`;
  expectNear((await simulateText(text, { firings: 3_000_000, time: 5 })).measures.busy, 1 / 4);
});

describe('a curve of a periodically tested part', () => {
  const tested = (delay, more = '') =>
    `place down | transition fail: -> down; rate 0.1; inhibit down | transition test: -> ; reset down; delay ${delay} | measure out = P{#down = 1}${more}`;

  it.each([
    ['det(2)', 80, 2],
    ['det(0.3)', 36, 0.3],
    ['det(1)', 1200, 1],
    ['uniform(1.999, 2.001)', 80, 2],
  ])('shows the teeth of %s up to time %d', async (delay, time, period) => {
    const { times, measures } = (await simulateText(tested(delay), { time, replications: 2048 })).curves;
    const { value } = measures.out;
    const peak = 1 - Math.exp(-0.1 * period);
    const late = value.filter((_, at) => times[at] > time / 2);
    expect(late.filter((each) => each > 0.7 * peak).length).toBeGreaterThan(15);
    expect(late.filter((each) => each < 0.1 * peak).length).toBeGreaterThan(15);
    expect(Math.max(...value)).toBeLessThan(peak + 5 * Math.sqrt(peak / 2048));
    expect([times[0], times.at(-1), times.toSorted((a, b) => a - b)]).toEqual([0, time, times]);
  });

  it('has the dates beyond the reach of the pilot runs', async () => {
    const text = tested('det(2)', ' | transition hum: -> ; rate 100');
    const { times } = (await simulateText(text, { time: 80, replications: 16, maxFirings: 200_000 })).curves;
    expect(times.filter((time) => time > 77.9999 && time < 78.0001)).toHaveLength(2);
  });
});
