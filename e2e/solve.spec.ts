import { expect, test, type Page } from '@playwright/test';
import { node } from './support/canvas';
import { catchDownload, openSpn } from './support/files';

// M/M/1/3 with load 1/2: the probabilities are 8, 4, 2 and 1 fifteenths.
const QUEUE = `
place jobs; capacity 3
transition arrive: -> jobs; rate 1
transition serve: jobs -> ; rate 2
`;
// A guard hides the growth from every proof, so only a limit ends the search.
const ENDLESS = `
place a
place b
transition t: -> a; when #a <= #b * #b
transition u: -> b; when #a > #b * #b
`;

const button = (page: Page, name: string) =>
  page.getByRole('tabpanel', { name: 'Solve' }).getByRole('button', { name, exact: true });
const row = (page: Page, table: string, name: string) =>
  page.getByRole('table', { name: table }).getByRole('row', { name });
const unfold = (page: Page, title: string) => page.locator('summary', { hasText: title }).click();

async function open(page: Page, text: string) {
  await openSpn(page, text);
  await page.getByRole('tab', { name: 'Solve' }).click();
}

test('solves a queue, shows its markings on the net, and saves its tables', async ({ page }) => {
  await open(page, QUEUE);
  await button(page, 'Solve').click();
  await expect(row(page, 'Places', 'jobs')).toHaveText(/0\.73333333.*0\.46666667/);
  await expect(row(page, 'Transitions', 'serve')).toContainText('0.93333333');
  const results = await catchDownload(page, () => button(page, 'Save the results as CSV').click());
  expect(results.text).toContain('mean tokens,jobs,0.7333333');

  await unfold(page, 'Tokens in each place');
  await expect(page.getByRole('img', { name: 'Distribution of the tokens in jobs' })).toBeVisible();
  await unfold(page, 'Markings by probability');
  await page.getByRole('option', { name: '0.13333333 2 jobs' }).click();
  await expect(node(page, 'jobs')).toHaveAccessibleDescription(/tokens 2/);
  await page.keyboard.press('ArrowDown');
  await expect(node(page, 'jobs')).toHaveAccessibleDescription(/tokens 3/);

  const generator = await catchDownload(page, () => button(page, 'Generator (Matrix Market)').click());
  expect(generator.text).toContain('\n4 4 10\n');
  const markings = await catchDownload(page, () => button(page, 'All markings (CSV)').click());
  expect(markings.text).toMatch(/^state,probability,jobs\r\n1,0\.5333333\d+,0\r\n/);
});

test('plots a measure over time, and the distribution of a time', async ({ page }) => {
  await open(
    page,
    'place up = 1\ntransition fail: up -> ; rate 2\nmeasure alive = P{#up = 1}\nmeasure life = T{#up = 0}',
  );
  await page.getByRole('textbox', { name: 'Time' }).fill('-1');
  await expect(button(page, 'Solve')).toBeDisabled();
  await page.getByRole('textbox', { name: 'Time' }).fill('0.5');
  await button(page, 'Solve').click();
  await expect(row(page, 'Measures', 'alive')).toContainText(Math.exp(-1).toFixed(8));
  await expect(page.getByRole('img', { name: 'alive over time' })).toBeVisible();
  await expect(row(page, 'Percentiles of life', '50%')).toContainText((Math.LN2 / 2).toFixed(8));
});

test('a long search shows progress, can be cancelled, and stops at its limit', async ({ page }) => {
  // With capacities the markings are listed, and not cut off.
  await open(page, ENDLESS.replace(/place \w/g, '$&; capacity 1000000000'));
  await button(page, 'Solve').click();
  await expect(page.getByText(/markings found/)).toBeVisible();
  await button(page, 'Cancel').click();
  await expect(page.getByText('Cancelled.')).toBeVisible();

  await unfold(page, 'More settings');
  await page.getByRole('textbox', { name: 'Limit on markings' }).fill('5000');
  await button(page, 'Solve').click();
  await expect(page.getByRole('alert')).toContainText(/more than 5,000 markings.*Simulate tab/);
});

test.describe('without memory', () => {
  test.use({ serviceWorkers: 'block' });

  test('the run ends in a message, and the net is intact', async ({ page }) => {
    // In the worker, large arrays fail as they do in a browser that has run out.
    const scarce = `self.Int32Array = new Proxy(Int32Array, { construct(kind, input) {
      if (input[0] > 1e5) throw new RangeError('Array buffer allocation failed');
      return new kind(...input);
    } });`;
    await page.route(/\/worker[^/]*\.js$/, async (route) => {
      const response = await route.fetch();
      await route.fulfill({ response, body: `${scarce}\n${await response.text()}` });
    });
    await open(page, ENDLESS);
    await button(page, 'Solve').click();
    await expect(page.getByRole('alert')).toContainText('not enough memory');
    await expect(node(page, 'b')).toBeAttached();
  });
});

test('a block diagram of Weibull parts is solved at a time, by its parts', async ({ page }) => {
  await openSpn(
    page,
    'place up = 40\ntransition fail: up -> ; delay weibull(2, 1000); servers inf\nmeasure whole = P{#up = 40}',
  );
  await page.getByRole('tab', { name: 'Solve' }).click();
  await page.getByRole('textbox', { name: 'Time' }).fill('100');
  await button(page, 'Solve').click();
  // exp(-40 * 0.1^2)
  await expect(row(page, 'Measures', 'whole')).toContainText('0.67032005');
  await expect(page.getByRole('tabpanel', { name: 'Solve' })).toContainText('Independent parts, in');
});

test('counts identical members, unless told not to', async ({ page }) => {
  await open(
    page,
    `colour M = 1..6
var x: M
place up: M = <all>
place down: M
transition fail: <x> up -> <x> down; rate 1
transition mend: <x> down -> <x> up; rate 2 / #down
transition shock: <all> up -> <all> down; rate 0.1
measure working = E{#up}`,
  );
  await button(page, 'Solve').click();
  await expect(page.getByText('64 markings, solved as 7 states')).toBeVisible();
  await unfold(page, 'More settings');
  await page.getByLabel('Reduce').uncheck();
  await button(page, 'Solve').click();
  await expect(page.getByText('solved as 7 states')).toBeHidden();
  await expect(row(page, 'Measures', 'working')).toBeVisible();
});
