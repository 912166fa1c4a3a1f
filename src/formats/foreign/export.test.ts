import { describe, expect, test } from 'vitest';
import { readNet } from '..';
import { runJob } from '../../dispatch/run-job';
import { MethodError } from '../../net/errors';
import { expectClose } from '../../testing/close';
import { netText } from '../../testing/nets';
import { parseSpn } from '../spn/read';
import { writeNet } from '../write';

const file = (name) => netText(`cases/${name}.spn`);
const written = async (text, format, options?) => (await writeNet(parseSpn(text), format, options)).content as string;
const again = async (text, format) => readNet(await written(text, format)).net;
const solved = async (net) => Object.values((await runJob('solve', { net })).measures)[0].value;

describe('age memory', () => {
  const text = file('faults/export-age-memory');

  test('is kept for TimeNET', async () => expectClose(await solved(await again(text, 'timenet')), 1 / 6));

  test('stops an export for GreatSPN, until that is accepted', async () => {
    await expect(written(text, 'greatspn')).rejects.toThrow(MethodError);
    await expect(written(text, 'greatspn')).rejects.toThrow(/acceptChanges\n.*enabling memory: work/);
    const { warnings } = await writeNet(parseSpn(text), 'greatspn', { acceptChanges: true });
    expect(warnings).toEqual([expect.stringMatching(/^results will differ.*work$/)]);
  });

  test('is no obstacle where nothing interrupts', async () =>
    expectClose(await solved(await again(text.replace('; inhibit down', ''), 'greatspn')), 1 / 3));
});

describe.each(['greatspn', 'timenet'])('the servers of a delay, for %s', (format) => {
  const text = file('faults/export-servers');

  test.each([
    [text, 3],
    [text.replace('a = 3', 'a = 2'), 2],
    [text.replace('a = 3', 'a = 9').replace('a -> a', '2 a -> 2 a').replace('servers 3', 'servers 5'), 4],
  ])('keep their throughput (%#)', async (net, busy) => {
    const back = await again(net.replace('X{t}', 'N{t}'), format);
    const { measures } = await runJob('simulate', { net: back, time: 10.5, replications: 2 });
    expect(measures.thr.value).toBe(10 * busy);
  });

  test.each([
    text.replace('servers 3', 'servers inf'),
    `${text}transition u: a -> ; rate 1`,
    text.replace('det(1)', 'det(1); memory resample'),
  ])('are refused where no form is exact (%#)', (net) =>
    expect(written(net, format)).rejects.toThrow(/results will differ.*: t/),
  );
});

describe('for PIPE', () => {
  test('servers become a factor, since its solver ignores infiniteServer', async () => {
    const text = file('exchange/infinite-servers');
    expect(await written(text, 'pipe')).not.toMatch(/<infiniteServer><value>true/);
    expectClose(await solved(await again(text, 'pipe')), 30 / 19);
  });

  // The reader follows PIPE, in which an empty input place disables.
  test.each([
    ['reset q', 'reset q'],
    ['a -> b; rate 1; reset q', 'a + (min(#q, 1)) q -> b; rate 1'],
    ['a -> b; rate 1; reset q', 'a + (#b) q + (1 - 1) b -> b; rate 1'],
  ])('a transition still fires from an empty place (%#)', async (from, to) =>
    expectClose(await solved(await again(file('exchange/reset').replace(from, to), 'pipe')), 0.5),
  );
});

test.each(['capacity-batch', 'reset', 'weight-state', 'rate-divide'])(
  '%s goes to the solver of GreatSPN that reads expressions',
  async (name) => {
    const content = await written(file(`exchange/${name}`), 'greatspn');
    expect(content).toMatch(/<mc4cslta\/>/);
    expect(content).not.toMatch(/<greatspn/);
    expectClose(await solved(readNet(content).net), await solved(parseSpn(file(`exchange/${name}`))));
  },
);

test('a Pareto delay is written for GreatSPN', async () =>
  expect(await written('transition t: -> ; delay pareto(50, 3)', 'greatspn')).toContain('Pareto[50, 3]'));
