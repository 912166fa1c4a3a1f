import AxeBuilder from '@axe-core/playwright';
import { expect, test, type Page } from '@playwright/test';
import { chooseFromMenu, netTitle, visit } from './support/files';

const row = (page: Page, table: string, name: string) =>
  page
    .getByRole('table', { name: table, exact: true })
    .getByRole('row')
    .filter({ has: page.getByRole('cell', { name, exact: true }) });
const field = (page: Page, label: string) => page.getByRole('dialog').getByLabel(label, { exact: true });
const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });

async function expectAccessible(page: Page) {
  const { violations } = await new AxeBuilder({ page }).include('[role=dialog]').analyze();
  expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
}

async function openAndSolve(page: Page, title: string) {
  await button(page, 'Open as net').click();
  await expect(netTitle(page)).toHaveValue(title);
  await page.getByRole('tab', { name: 'Solve' }).click();
  await page.getByRole('tabpanel', { name: 'Solve' }).getByRole('button', { name: 'Solve', exact: true }).click();
}

test('answers a queue as it is typed, and opens it as a net with the same answers', async ({ page }) => {
  await visit(page);
  await chooseFromMenu(page, 'New', 'Queue…');
  await expect(row(page, 'Measures', 'empty')).toContainText('0.111111');
  await expect(page.getByRole('img', { name: 'Distribution of the number of jobs' })).toBeVisible();
  await expectAccessible(page);

  await field(page, 'Arrival rate').fill('9');
  await expect(page.getByRole('alert')).toContainText('The queue is unstable');
  await expect(page.getByRole('table', { name: 'Measures' })).toHaveCount(0);
  await field(page, 'Arrival rate').fill('1,5');
  await expect(field(page, 'Arrival rate')).toHaveAttribute('aria-invalid', 'true');
  await expect(button(page, 'Open as net')).toBeDisabled();

  await field(page, 'Arrival rate').fill('3/2');
  await field(page, 'Kendall notation').fill('M/M/1/4');
  await expect(row(page, 'Measures', 'loss')).toContainText('0.032258065');
  await openAndSolve(page, 'M/M/1/4 queue');
  await expect(row(page, 'Measures', 'loss')).toContainText('0.032258065');
});

test('reads a network from pasted and opened tables, points out a bad row, and opens it as a net', async ({ page }) => {
  await visit(page);
  await chooseFromMenu(page, 'New', 'Queueing network');
  await expect(page.getByText('The bottleneck is disk.')).toBeVisible();
  await expect(page.getByRole('img', { name: 'Throughput against the population' })).toBeVisible();
  await expectAccessible(page);

  await button(page, 'Paste stations').click();
  await field(page, 'Stations as text').fill('Two machines\n\nName;Rate\nleft;0,5\nright;0,5\n');
  await button(page, 'Use this table').click();
  const chooser = page.waitForEvent('filechooser');
  await button(page, 'Open routing').click();
  await (await chooser).setFiles({ name: 'routing.csv', mimeType: 'text/csv', buffer: Buffer.from('0;0,9\n1;0\n') });
  await expect(page.getByRole('alert')).toContainText('from left: the row adds up to 0.9, not 1');
  await expect(page.getByRole('table', { name: 'Routing' })).toContainText('0.9 ≠ 1');

  // Two equal stations with n jobs are each busy for n / (n + 1) of the time.
  await field(page, 'From left to right').fill('1');
  await field(page, 'Population').fill('3');
  const example = page.getByRole('combobox', { name: 'Example' });
  await example.selectOption('Web shop');
  await example.selectOption('Your own');
  await expect(row(page, 'Measures', 'throughput')).toContainText('0.375');
  await openAndSolve(page, 'Closed queueing network');
  await expect(row(page, 'Measures', 'throughput')).toContainText('0.375');
});
