import { expect, test, type Page } from '@playwright/test';
import { blocking, MM1K } from '../src/testing/mm1k';
import { catchDownload, openSpn, saveState } from './support/files';

const panel = (page: Page) => page.getByRole('tabpanel', { name: 'Experiments' });
const button = (page: Page, name: string) => panel(page).getByRole('button', { name, exact: true });
const choose = (page: Page, name: string, option) =>
  panel(page).getByRole('combobox', { name, exact: true }).last().selectOption(option);
const type = (page: Page, name: string, text: string) =>
  panel(page).getByRole('textbox', { name, exact: true }).last().fill(text);
const rows = (page: Page, name = 'Results of the experiment') => page.getByRole('table', { name }).locator('tbody tr');
const chart = (page: Page, name: string) => panel(page).getByRole('img', { name });

async function open(page: Page, text = MM1K) {
  await openSpn(page, text);
  await page.getByRole('tab', { name: 'Experiments' }).click();
}

async function reload(page: Page) {
  await expect(saveState(page)).toHaveAttribute('data-state', 'saved');
  await page.reload();
  await page.getByRole('tab', { name: 'Experiments' }).click();
}

test('a sweep goes past a failed point, is exported, survives a reload and is compared', async ({ page }) => {
  await open(page);
  await choose(page, 'Vary', 'K');
  await type(page, 'Values', '1..');
  await expect(button(page, 'Run')).toBeDisabled();
  await type(page, 'Values', '1..3,0.5');
  await button(page, 'Run').click();
  await expect(panel(page)).toContainText('3 points solved');
  await expect(panel(page)).toContainText(/No answer at K = 0\.5.*whole number/);

  const csv = await catchDownload(page, () => button(page, 'Save the results as CSV').click());
  expect(Number(csv.text.split('\r\n')[2].split(',')[1])).toBeCloseTo(blocking(0.6, 2), 12);
  await chart(page, 'full against K').hover();
  expect((await catchDownload(page, () => button(page, 'Download SVG').click())).text).toContain('<polyline');
  expect((await catchDownload(page, () => button(page, 'Download PNG').click())).text.slice(1, 4)).toBe('PNG');
  const report = await catchDownload(page, () => button(page, 'Report').click());
  expect(report.text).toContain('sojourn sweep net.spn --vary K=1..3,0.5');

  await reload(page);
  await expect(rows(page).nth(1)).toContainText(blocking(0.6, 2).toFixed(8));
  await expect(panel(page).getByRole('textbox', { name: 'Values' })).toHaveValue('1..3,0.5');
  await choose(page, 'At each point', 'simulate');
  await type(page, 'Values', '2');
  await button(page, 'Run').click();
  await expect(panel(page)).toContainText('1 point simulated');
  await choose(page, 'Compare with', { index: 1 });
  await expect(rows(page, 'Comparison')).toHaveText([new RegExp(`K = 2.*${blocking(0.6, 2).toFixed(8)}`)]);
});

test('two parameters make a heat map, a goal is met, and parameters are ranked', async ({ page }) => {
  await open(page);
  await button(page, 'Vary another').click();
  await button(page, 'Run').click();
  await expect(panel(page)).toContainText('16 points solved');
  await choose(page, 'Chart of', 'full, as a heat map');
  await expect(chart(page, 'full by arrival and mu')).toContainText(blocking(150 / 250, 4).toPrecision(3));

  await choose(page, 'Find', 'least');
  await choose(page, 'Of parameter', 'K');
  await type(page, 'Target', 'full < 0.001');
  await button(page, 'Run').click();
  await expect(panel(page)).toContainText('with full < 0.001 is 12,');

  await choose(page, 'Find', 'sensitivity');
  await button(page, 'Run').click();
  // 4 - 0.6 / 0.4 + 5 * 0.6^5 / (1 - 0.6^5)
  await expect(chart(page, 'Elasticities of full')).toContainText('arrival: 2.92158');
});

test('points appear as they finish, and a run that a reload ended goes on', async ({ page }) => {
  await open(page, `${MM1K}\nexperiment long: sweep; run simulate; vary "run.firings" = "1e3,2e3,1e12"`);
  await button(page, 'Run').click();
  await expect(rows(page)).toHaveCount(2);
  await expect(panel(page)).toContainText('2 of 3 points');
  await reload(page);
  await expect(panel(page)).toContainText('stopped after 2 points');
  await button(page, 'Go on from there').click();
  await button(page, 'Cancel').click();
  await expect(rows(page)).toHaveCount(2);
});

const TWO = `${MM1K}\nexperiment a: sweep; vary K = "1,2,5"\nexperiment b: sweep; vary mu = "400"`;
const field = (page: Page, name: string) => panel(page).getByRole('textbox', { name, exact: true });
const listedRuns = (page: Page) =>
  panel(page).getByRole('combobox', { name: 'Show run' }).getByRole('option', { name: /solve/ });
const undoToast = (page: Page, text: string) =>
  page.locator('.toast', { hasText: text }).getByRole('button', { name: 'Undo' }).click();

async function runOnce(page: Page, count: number) {
  await button(page, 'Run').click();
  await expect(listedRuns(page)).toHaveCount(count);
}

/** Running so many would take most of a minute. */
const copyLastRun = (page: Page, copies: number) =>
  page.evaluate(async (count) => {
    const result = (request) => new Promise<never>((resolve) => (request.onsuccess = () => resolve(request.result)));
    const database: IDBDatabase = await result(indexedDB.open('sojourn-runs'));
    const store = database.transaction('runs', 'readwrite').objectStore('runs');
    const runs: { id: number }[] = await result(store.getAll());
    for (let copy = 1; copy <= count; copy++) await result(store.put({ ...runs[1], id: runs[1].id + copy }));
    database.close();
  }, copies);

test('a form stands above its own results, and keeps its values through another Find', async ({ page }) => {
  await open(page, TWO);
  await button(page, 'Run').dblclick();
  await expect(rows(page)).toHaveCount(3);
  await choose(page, 'Experiment', { label: 'b' });
  await expect(rows(page)).toHaveCount(0);
  await runOnce(page, 2);
  await choose(page, 'Show run', { index: 1 });
  await expect(field(page, 'Values')).toHaveValue('1,2,5');
  await expect(rows(page)).toHaveCount(3);

  await choose(page, 'Find', 'least');
  await expect(panel(page)).toContainText('the settings have changed');
  await type(page, 'In the range', '1..77');
  await reload(page);
  await choose(page, 'Find', 'sweep');
  await expect(field(page, 'Values')).toHaveValue('1,2,5');
  await expect(panel(page)).not.toContainText('Out of date');
  await choose(page, 'Find', 'greatest');
  await expect(field(page, 'In the range')).toHaveValue('1..77');

  await panel(page).getByText('More settings').click();
  await type(page, 'Experiment’s name', 'b');
  await expect(panel(page)).toContainText('Another experiment has this name');
  await type(page, 'Experiment’s name', 'b 2');
  await choose(page, 'Find', 'sweep');
  await expect(field(page, 'Values')).toHaveValue('1,2,5');
  await expect(rows(page)).toHaveCount(3);
});

test('a double click deletes one run or one experiment, and that can be undone', async ({ page }) => {
  await open(page, TWO);
  for (const count of [1, 2, 3]) await runOnce(page, count);
  await button(page, 'Delete this run').dblclick();
  await expect(listedRuns(page)).toHaveCount(2);
  await undoToast(page, 'Deleted the run');
  await expect(listedRuns(page)).toHaveCount(3);

  await panel(page).getByText('More settings').click();
  await button(page, 'Delete the experiment').dblclick();
  await expect(field(page, 'Values')).toHaveValue('400');
  await expect(rows(page)).toHaveCount(0);
  await undoToast(page, 'Deleted the experiment a');
  await expect(rows(page)).toHaveCount(3);
  await reload(page);
  await expect(listedRuns(page)).toHaveCount(3);
});

test("the 21st run leaves another experiment's only result alone", async ({ page }) => {
  await open(page, TWO);
  await runOnce(page, 1);
  await choose(page, 'Experiment', { label: 'b' });
  await runOnce(page, 2);
  await expect(button(page, 'Run')).toBeEnabled();
  await copyLastRun(page, 18);
  await button(page, 'Run').click();
  await expect(page.getByText(/To make room, an old run was removed: mu 400/)).toBeVisible();
  await reload(page);
  await expect(listedRuns(page)).toHaveCount(20);
  await expect(rows(page)).toHaveCount(3);
});

test('bounds are swept as a band', async ({ page }) => {
  await open(page, 'param N = 1\nplace a = N\ntransition t: a -> a; rate 2; servers 3\nmeasure flow = X{t}');
  await choose(page, 'At each point', 'bounds');
  await button(page, 'Run').click();
  await expect(panel(page)).toContainText('4 points bounded');
  await expect(rows(page)).toHaveText([/2$/, /4$/, /6$/, /6$/]);
  await expect(panel(page)).toContainText('flow, upper bound');
});

test('one click sets the two stopping criteria side by side', async ({ page }) => {
  await open(page);
  await button(page, 'Criteria by watched markings').click();
  await expect(panel(page)).toContainText(/points simulated/);
  for (const rule of ['matrix', 'vector']) {
    await expect(chart(page, `${rule}: relative width against watched markings`)).toBeVisible();
    await expect(chart(page, `${rule}: firings per replication against watched markings`)).toBeVisible();
  }
});
