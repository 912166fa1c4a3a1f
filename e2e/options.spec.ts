import { expect, test, type Page } from '@playwright/test';
import { openSpn, savedNet, visit } from './support/files';

const QUEUE = `
param K = 3
place jobs; capacity K
transition arrive: -> jobs; rate 1
transition serve: jobs -> ; rate 2
measure full = P{#jobs = K}
`;

async function settingsOf(page: Page, tab: string) {
  await page.getByRole('tab', { name: tab }).click();
  const panel = page.getByRole('tabpanel', { name: tab });
  await panel.getByText('More settings', { exact: true }).click();
  return panel;
}

test('a form shows the options that apply, and advice names its fields', async ({ page }) => {
  await visit(page);
  await openSpn(page, QUEUE);
  const panel = await settingsOf(page, 'Simulate');
  const start = panel.getByRole('button', { name: 'Simulate', exact: true });
  await expect(panel.getByLabel('Tolerance')).toBeHidden();
  await panel.getByLabel('Stop by').selectOption('matrix');
  await panel.getByLabel('Tolerance').fill('0,5');
  await expect(panel.getByText('Must be a number above 0, written without commas.')).toBeVisible();
  await expect(start).toBeDisabled();
  // A mistake in a field that no longer applies stops nothing.
  await panel.getByLabel('Estimate', { exact: true }).selectOption('transient');
  await expect(panel.getByLabel('Stop by')).toHaveValue('precision');
  await expect(panel.getByLabel('Warm-up')).toBeHidden();
  await panel.getByLabel('Relative error (%)').fill('0.001');
  await panel.getByLabel('Most firings').fill('1000');
  await start.click();
  await expect(panel.getByText(/raise “Most firings”/).first()).toBeVisible();
});

test("an experiment has its method's fields, and saves only what applies", async ({ page }) => {
  await visit(page);
  await openSpn(page, QUEUE);
  const panel = await settingsOf(page, 'Experiments');
  await panel.getByLabel('At each point').selectOption('simulate');
  await panel.getByLabel('Warm-up', { exact: true }).fill('10');
  await panel.getByLabel('Relative error (%)').pressSequentially('2.5');
  await panel.getByLabel('At time').fill('4');
  expect((await savedNet(page)).experiments[0].options).toEqual([
    { name: 'time', value: '4' },
    { name: 'relError', value: '2.5%' },
  ]);
});
