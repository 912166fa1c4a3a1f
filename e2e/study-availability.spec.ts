import { expect, test } from '@playwright/test';
import { CLUSTER, downtime, reliability, timeToOutage } from '../src/testing/cluster';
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

const DOWN = '#up < 2 OR #stuck > 0';
const EXACT = { downtime: downtime(CLUSTER), timeToOutage: timeToOutage(CLUSTER) };

function elasticity(rate: string): number {
  const [less, more] = [0.9999, 1.0001].map((factor) => downtime({ ...CLUSTER, [rate]: factor * CLUSTER[rate] }));
  return (more - less) / 0.0002 / EXACT.downtime;
}

test('the availability of a cluster, from an empty canvas', async ({ page }) => {
  await drawNet(
    page,
    [
      ['Place', 'up', 60, 300],
      ['Timed transition', 'fail', 200, 300],
      ['Place', 'broken', 460, 300],
      ['Place', 'stuck', 320, 450],
      ['Timed transition', 'stepIn', 460, 450],
      ['Timed transition', 'repair', 270, 170],
    ],
    ['up fail broken repair up', 'fail stuck stepIn broken'],
  );
  await click(page, 'up');
  await type(page, 'Tokens', '3');
  await splitOutputs(page, 'fail');
  await type(page, 'Servers', 'inf');
  await type(page, 'Share of bag 1', '1 - miss');
  await addParameter(page, 'Share of bag 2', 'miss', CLUSTER.miss);
  for (const [transition, rate] of Object.entries({ fail: 'failRate', stepIn: 'operatorRate', repair: 'repairRate' })) {
    await click(page, transition);
    await addParameter(page, 'Rate', rate, CLUSTER[rate]);
  }
  await addMeasure(page, 'downtime', `525600 * P{${DOWN}}`);
  await addMeasure(page, 'timeToOutage', `T{${DOWN}}`);

  await showTab(page, 'Solve');
  await button(page, 'Solve').click();
  for (const [name, exact] of Object.entries(EXACT)) {
    expect((await numbersIn(page, 'Measures', name))[0] / exact).toBeCloseTo(1, 6);
  }

  await type(page, 'Time', '8760');
  await button(page, 'Solve').click();
  expect((await numbersIn(page, 'by the time', 'reliability'))[0]).toBeCloseTo(reliability(CLUSTER, 8760), 7);
  await choose(page, 'Curve', 'Reliability of timeToOutage');
  await expect(page.getByRole('img', { name: 'Reliability of timeToOutage' })).toBeVisible();
  const csv = await catchDownload(page, () => button(page, 'Save the passages as CSV').click());
  const curve = csv.text.trim().split('\r\n').slice(1);
  expect(curve).toHaveLength(101);
  for (const [, time, , survival] of curve.map((line) => line.split(',').map(Number))) {
    expect(survival).toBeCloseTo(reliability(CLUSTER, time), 10);
  }

  await showTab(page, 'Experiments');
  await choose(page, 'Find', 'Sensitivities');
  await button(page, 'Run').click();
  await expect(page.getByText('downtime depends most on failRate')).toBeVisible();
  for (const rate of Object.keys(CLUSTER)) {
    const [shown] = await numbersIn(page, 'Results of the experiment', `downtime ${rate}`);
    expect(shown).toBeCloseTo(elasticity(rate), 3);
  }

  await showTab(page, 'Simulate');
  await choose(page, 'Estimate', 'Rare events');
  await button(page, 'Simulate').click();
  await expect(page.getByText('Reached the precision')).toBeVisible();
  for (const [name, exact] of Object.entries(EXACT)) {
    await expect(page.getByText(`${name}: importance sampling by failure biasing`)).toBeVisible();
    // The run stops at a half-width of 1%, and a sound one is off by twice that about once in 10,000 seeds.
    expect(Math.abs((await numbersIn(page, 'Estimates', name))[0] / exact - 1)).toBeLessThan(0.02);
  }
});
