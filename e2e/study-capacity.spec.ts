import { expect, test } from '@playwright/test';
import { click } from './support/canvas';
import { catchDownload } from './support/files';
import {
  addMeasure,
  addParameter,
  button,
  choose,
  drawNet,
  numbersIn,
  showTab,
  splitOutputs,
  type,
} from './support/study';

const [ARRIVAL, THREADS, TIMEOUT, PERSIST, RATE] = [100, 16, 0.1, 0.75, 20];

/** The share of requests lost, by counting them in a simulation of the service that knows nothing of nets. */
function lostWith(connections: number): number {
  let seed = 1;
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const deadlines: number[] = [];
  let [now, querying, pausing, requests, lost] = [0, 0, 0, 0, 0];
  const ask = () => (querying < connections ? querying++ : deadlines.push(now + TIMEOUT));
  while (requests < 5e6) {
    const total = ARRIVAL + RATE * (querying + pausing);
    const event = random() * total;
    now -= Math.log(random()) / total;
    if (deadlines.length > 0 && deadlines[0] < now) {
      now = deadlines.shift()!;
      if (random() < PERSIST) pausing++;
      else lost++;
    } else if (event < ARRIVAL) {
      requests++;
      if (querying + pausing + deadlines.length === THREADS) lost++;
      else ask();
    } else if (event < ARRIVAL + RATE * querying) {
      // The connection goes to the request that has waited longest, if there is one.
      if (deadlines.shift() === undefined) querying--;
    } else {
      pausing--;
      ask();
    }
  }
  return lost / requests;
}

test('the smallest pool of a web service, from an empty canvas', async ({ page }) => {
  await drawNet(
    page,
    [
      ['Place', 'idle', 50, 380],
      ['Timed transition', 'arrive', 140, 380],
      ['Place', 'waiting', 230, 380],
      ['Immediate transition', 'connect', 320, 380],
      ['Place', 'querying', 410, 380],
      ['Timed transition', 'answer', 410, 560],
      ['Place', 'free', 350, 470],
      ['General transition', 'expire', 140, 260],
      ['Place', 'pausing', 230, 170],
      ['Timed transition', 'retry', 300, 260],
    ],
    [
      'idle arrive waiting connect querying answer idle',
      'answer free connect',
      'waiting expire pausing retry waiting',
      'expire idle',
    ],
  );
  for (const transition of ['answer', 'retry']) {
    await click(page, transition);
    await type(page, 'Rate', String(RATE));
    await type(page, 'Servers', 'inf');
  }
  await splitOutputs(page, 'expire');
  await type(page, 'Servers', 'inf');
  await type(page, 'Share of bag 2', '1 - persist');
  await addParameter(page, 'Share of bag 1', 'persist', PERSIST);
  for (const [node, label, name, value] of [
    ['arrive', 'Rate', 'arrival', ARRIVAL],
    ['idle', 'Tokens', 'threads', THREADS],
    ['free', 'Tokens', 'connections', 6],
    ['expire', 'Delay', 'timeout', TIMEOUT],
  ] as const) {
    await click(page, node);
    await addParameter(page, label, name, value);
  }
  await addMeasure(page, 'lost', 'P{#idle = 0} + (1 - persist) * X{expire} / arrival');

  // The solver takes only pools so large that two requests never wait, and the first of those is not the answer.
  await showTab(page, 'Experiments');
  await choose(page, 'Find', 'The least value');
  await choose(page, 'Of parameter', 'connections');
  await type(page, 'Target', 'lost < 0.1%');
  await button(page, 'Run').click();
  await expect(page.getByText('The least value of connections with lost < 0.1% is not known')).toBeVisible();

  await button(page, 'Simulate each point instead').click();
  const [eight, nine] = [lostWith(8), lostWith(9)];
  expect([eight < 0.001, nine < 0.001]).toEqual([false, true]);
  await expect(page.getByText('with lost < 0.1% is 9,')).toBeVisible({ timeout: 60_000 });
  for (const [connections, counted] of [
    [8, eight],
    [9, nine],
  ]) {
    const [value, low, high] = await numbersIn(page, 'Results of the experiment', new RegExp(`^${connections} `));
    expect(Math.abs(value - counted)).toBeLessThan(high - low);
  }

  const report = await catchDownload(page, () => button(page, 'Report').click());
  await page.setContent(report.text);
  await expect(page.getByText('with lost < 0.1% is 9,')).toBeVisible();
  await expect(page.locator('svg', { hasText: 'det(timeout)' })).toBeVisible();
  await expect(page.locator('pre').last()).toHaveText(
    "sojourn goal net.spn --least connections=1..60 --target 'lost < 0.1%' --whole --run simulate",
  );
});
