import { expect, test } from '@playwright/test';
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { catchDownload, openSpn } from './support/files';
import { inspector } from './support/inspector';

const queue = (capacity) => `param arrival = 2
place jobs${capacity ? `; capacity ${capacity}` : ''}
transition arrive: -> jobs; rate arrival
transition serve: jobs -> ; rate 4
measure full = P{#jobs = ${capacity ?? 3}}`;

const button = (page, name) => page.getByRole('button', { name, exact: true });
const choose = (page, name, value) => page.getByRole('combobox', { name, exact: true }).selectOption(value);
const fill = (page, name, text) => page.getByRole('textbox', { name, exact: true }).fill(text);
const estimates = (page) => page.getByRole('table', { name: 'Estimates' });

async function simulate(page) {
  await button(page, 'Simulate').click();
  await expect(page.getByText('Reached the precision')).toBeVisible();
}

test('the page and the command line give the same digits, and an edit makes them stale', async ({ page }, info) => {
  const text = `${queue(5)}\ntransition audit: jobs -> jobs; delay lognormal(0, 0.5)\nmeasure audits = X{audit}`;
  await openSpn(page, text);
  await simulate(page);
  const { text: csv } = await catchDownload(page, () => button(page, 'Save the estimates as CSV').click());
  writeFileSync(info.outputPath('net.spn'), text);
  const printed = execFileSync(process.execPath, ['dist/cli.js', 'simulate', info.outputPath('net.spn'), '--json']);
  const { value, low, high } = JSON.parse(printed.toString()).measures.audits;
  expect(csv).toContain(`audits,${value},${low},${high}`);

  await inspector(page).getByRole('textbox', { name: 'arrival' }).last().fill('3');
  await expect(page.getByText('Out of date')).toBeVisible();
});

test('a run with evidence against it is shown as not settled, and never green', async ({ page }, info) => {
  // One start in 1e9 ends in b, and no solver takes the queue.
  const text = `place s = 1\nplace a\nplace b\nplace q
    transition usual: s -> a; immediate\ntransition seldom: s -> b; immediate; weight 1e-9
    transition come: -> q; delay uniform(1, 3)\ntransition go: q -> ; delay uniform(0, 1)
    measure cost = E{#q + 1e10 * #b}`;
  await openSpn(page, text);
  await button(page, 'Simulate').click();
  await expect(page.locator('.notice.warning', { hasText: /^Not settled.*rare firing of seldom/ })).toBeVisible();
  await expect(estimates(page).getByRole('row', { name: /cost/ })).toContainText('not settled');
  await expect(page.locator('.notice.good')).toHaveCount(0);
  await page.screenshot({ path: info.outputPath('not-settled.png') });
});

test("the cut on Welch's plot sets the warm-up", async ({ page }) => {
  await openSpn(page, queue(5));
  await simulate(page);
  await page.locator('summary', { hasText: 'Warm-up' }).click();
  const cut = page.getByRole('slider', { name: 'Warm-up cut' });
  const automatic = await cut.getAttribute('aria-valuenow');
  await cut.click({ position: { x: 30, y: 30 } });
  await expect(cut).not.toHaveAttribute('aria-valuenow', automatic);
  const chosen = Number(await cut.getAttribute('aria-valuenow'));
  await button(page, 'Simulate with this cut').click();
  await expect(page.getByText(`${chosen.toLocaleString('en-US')} firings dropped from each run`)).toBeVisible();
});

test('response times ask which job is meant, and say how many left another way', async ({ page }) => {
  await openSpn(page, `${queue(undefined)}\ntransition spill: jobs -> ; immediate; when #jobs > 1`);
  await choose(page, 'Estimate', 'response');
  await choose(page, 'From', 'arrive');
  await choose(page, 'To', 'serve');
  await fill(page, 'Relative error (%)', '10');
  await button(page, 'Simulate').click();
  await page.getByRole('group', { name: 'Which job does spill take?' }).getByText('The one that came last').click();
  // An arrival finds the server busy a third of the time.
  await expect(page.getByRole('table', { name: 'Jobs that left another way' })).toContainText(/spill\s*0\.3/);
});

test('curves over time, a rare event and response times', async ({ page }) => {
  await openSpn(page, queue(20));
  await choose(page, 'Estimate', 'rare');
  await fill(page, 'Relative error (%)', '20');
  await simulate(page);
  await expect(estimates(page)).toContainText((1 / (2 ** 21 - 1)).toExponential(7));

  await openSpn(page, queue(undefined));
  await choose(page, 'Estimate', 'transient');
  await fill(page, 'Relative error (%)', '10');
  await simulate(page);
  await expect(page.getByRole('img', { name: 'full with its confidence band, against model time' })).toBeVisible();

  await choose(page, 'Estimate', 'response');
  await expect(button(page, 'Simulate')).toBeDisabled();
  await choose(page, 'From', 'arrive');
  await choose(page, 'To', 'serve');
  await simulate(page);
  await expect(page.getByRole('img', { name: 'Histogram of response times' })).toBeVisible();
  const mean = page.getByRole('table', { name: 'Response times' }).getByRole('cell').nth(1);
  expect(Math.abs(Number(await mean.innerText()) - 0.5)).toBeLessThan(0.1);
});
