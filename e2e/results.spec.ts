import { expect, test, type Page } from '@playwright/test';
import { openSpn, savedNet, started } from './support/files';
import { button, choose, showTab, type } from './support/study';

// A result says what it is for, and none is lost.

const TANDEM = `place a; capacity 4\nplace b; capacity 4
transition arrive: -> a; rate 1\ntransition first: a -> b; rate 4\ntransition second: b -> ; rate 2
measure busy = P{#b > 0}`;
const CYCLE = 'place a = 3\nplace b\ntransition go: a -> b; rate 1\ntransition back: b -> a; rate 2\nmeasure m = E{#a}';

const panel = (page: Page) => page.getByRole('region', { name: 'Results' });
const green = (page: Page) => panel(page).locator('.notice.good');
const outOfDate = (page: Page) => panel(page).getByText('Out of date: the settings have changed');
const unfold = (page: Page, title: string | RegExp) =>
  panel(page).locator('summary', { hasText: title }).first().click();

async function simulate(page: Page) {
  await button(page, 'Simulate').click();
  await expect(green(page)).toBeVisible();
}

test('a double click on a start button starts once, and does not cancel', async ({ page }) => {
  await openSpn(page, CYCLE);
  for (const [tab, action, done] of [
    ['Solve', 'Solve', 'Results in the long run'],
    ['Simulate', 'Simulate', 'Reached the precision'],
    ['States', 'Explore', 'Behaviour'],
    ['Structure', 'Analyse', 'Place invariants'],
    ['Bounds', 'Find bounds', 'Bounds in the long run'],
    ['Product form', 'Check product form', 'The net has a product form'],
  ]) {
    await showTab(page, tab);
    await button(page, action).dblclick({ delay: 40 });
    await expect(panel(page).getByText(done)).toBeVisible();
    await expect(panel(page).getByText('Cancelled')).toBeHidden();
  }
  await unfold(page, 'Exact samples');
  await button(page, 'Draw markings').dblclick({ delay: 40 });
  await expect(panel(page)).toContainText('10 markings drawn');
  await showTab(page, 'States');
  await type(page, 'Condition', '#b = 2');
  await button(page, 'Search').dblclick({ delay: 40 });
  await expect(panel(page)).toContainText('Yes: a + 2 b');
});

test('response times name their ends, and are out of date under others', async ({ page }) => {
  await openSpn(page, TANDEM);
  await page.getByRole('combobox', { name: 'Estimate', exact: true }).selectOption('response');
  await choose(page, 'From', 'arrive');
  await choose(page, 'To', 'first');
  await type(page, 'Relative error (%)', '10');
  await simulate(page);
  await choose(page, 'To', 'second');
  await expect(outOfDate(page)).toBeVisible();
  await expect(green(page)).toBeHidden();
  await expect(panel(page)).toContainText('Response times from arrive to first');
  await choose(page, 'To', 'first');
  await expect(outOfDate(page)).toBeHidden();
  await expect(green(page)).toBeVisible();
});

test('every tab marks a result made with other settings, and no setting outlives its net', async ({ page }) => {
  const changes: [tab: string, action: string, role: 'textbox' | 'combobox', field: string, value: string][] = [
    ['Solve', 'Solve', 'textbox', 'Time', '0.5'],
    ['Simulate', 'Simulate', 'textbox', 'Seed', '7'],
    ['States', 'Explore', 'textbox', 'Limit on markings', '2'],
    ['Product form', 'Check product form', 'combobox', 'Algorithm', 'mva'],
  ];
  const fieldOf = (role: 'textbox' | 'combobox', name: string) => panel(page).getByRole(role, { name, exact: true });
  const before = new Map<string, string>();
  await openSpn(page, CYCLE);
  for (const [tab, action, role, name, value] of changes) {
    await showTab(page, tab);
    await button(page, action).click();
    await expect(button(page, 'Save the report as HTML')).toBeVisible();
    await expect(outOfDate(page)).toBeHidden();
    await unfold(page, 'More settings');
    before.set(name, await fieldOf(role, name).inputValue());
    await (role === 'textbox' ? fieldOf(role, name).fill(value) : fieldOf(role, name).selectOption(value));
    await expect(outOfDate(page)).toBeVisible();
    await expect(green(page)).toBeHidden();
  }
  await openSpn(page, TANDEM);
  for (const [tab, , role, name] of changes.toReversed()) {
    await showTab(page, tab);
    await unfold(page, 'More settings');
    await expect(fieldOf(role, name)).toHaveValue(before.get(name));
  }
});

test('a run that ends on a limit is not green', async ({ page }) => {
  await openSpn(page, `${TANDEM}\ntransition audit: b -> b; delay lognormal(0, 0.5)\nmeasure audits = X{audit}`);
  await type(page, 'Relative error (%)', '0.0001');
  await unfold(page, 'More settings');
  await type(page, 'Most firings', '100000');
  await button(page, 'Simulate').click();
  await expect(panel(page).locator('.notice.warning').first()).toContainText('Stopped at a limit');
  await expect(green(page)).toBeHidden();
});

test('compared runs survive a reload, and removing them can be undone', async ({ page }) => {
  await openSpn(page, TANDEM);
  await unfold(page, 'More settings');
  for (const seed of ['2', '3', '4']) {
    await type(page, 'Seed', seed);
    await button(page, 'Simulate').click();
    await expect(green(page)).toContainText(`with seed ${seed}`);
  }
  const rows = page.getByRole('table', { name: 'Runs', exact: true }).getByRole('row');
  const expectRuns = async (...seeds: number[]) => {
    await expect(rows).toContainText(['Run', ...seeds.map((seed) => `seed ${seed}`)]);
    await expect(rows).toHaveCount(seeds.length + 1);
  };
  const reload = async () => {
    await page.reload();
    await started(page);
    await unfold(page, /Compare \d runs/);
  };
  const undo = () => page.locator('.toast').last().getByRole('button', { name: 'Undo' }).click();
  await reload();
  await expectRuns(2, 3, 4);
  await expect(panel(page)).toContainText('The exact value is');

  await page.getByRole('button', { name: /Remove the run .*seed 2/ }).dblclick({ delay: 40 });
  await expectRuns(3, 4);
  await undo();
  await expectRuns(2, 3, 4);
  await button(page, 'Remove all').click();
  await expect(rows).toHaveCount(0);
  await undo();
  await unfold(page, 'Compare 3 runs');
  await page.getByRole('button', { name: /Remove the run .*seed 3/ }).click();
  await expectRuns(2, 4);
  await reload();
  await expectRuns(2, 4);
});

test('the nearest product-form rates still follow their parameters', async ({ page }) => {
  await openSpn(
    page,
    `param mu = 4\nparam r = 20\nplace p1 = 6\nplace p2 = 4
transition t1: p1 -> p2; rate 5\ntransition t2: 2 p2 -> 2 p1; rate mu
transition t3: 2 p1 -> 2 p2; rate r\ntransition t4: p2 -> p1; rate mu - 2`,
  );
  await showTab(page, 'Product form');
  await button(page, 'Check product form').click();
  await button(page, 'Use these rates').click();
  await expect(green(page)).toContainText('The net has a product form');
  const rates = (await savedNet(page)).transitions.map(({ timing }) => timing.rate.replace(/^[\d.]+/, 'x'));
  expect(rates).toEqual(['x', 'x * mu', 'x * r', 'x * (mu - 2)']);
});
