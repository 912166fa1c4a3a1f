import AxeBuilder from '@axe-core/playwright';
import { expect, test } from '@playwright/test';
import { netText } from '../src/testing/nets';
import { chooseFromMenu, netTitle, openSpn, visit } from './support/files';
import { choice, field, inspector, runCommand } from './support/inspector';

/** Evenly spaced quantiles of an exponential law with mean 4, with decimal commas. */
const TIMES = Array.from({ length: 40 }, (_, at) => (-4 * Math.log((at + 0.5) / 40)).toFixed(3).replace('.', ','));

test('a fit goes to the selected transition, as one undo step', async ({ page }) => {
  await openSpn(page, 'place p = 1\ntransition other: p -> p\ntransition repair: p -> p; delay det(7)');
  await runCommand(page, 'repair');
  await inspector(page).getByRole('button', { name: 'Fit to data' }).click();
  const dialog = page.getByRole('dialog', { name: 'Fit a delay to data' });
  await dialog.getByLabel('Data').fill(`Workshop\n\nwait;time (h)\n${TIMES.map((time) => `0,5;${time}`).join('\n')}`);
  await expect(dialog).toContainText('Several columns');
  await dialog.getByRole('button', { name: 'The delays are in “time (h)”' }).click();
  await expect(dialog.getByLabel('Column')).toHaveValue('#2');
  await expect(dialog.getByLabel('Chosen fit')).toHaveValue('exponential');
  await expect(dialog.getByRole('img', { name: 'Q-Q plot' })).toBeVisible();
  await dialog.getByRole('button', { name: 'Give to transition' }).click();
  await expect(field(page, 'Rate')).toHaveText(/^0\.25/);
  await page.keyboard.press('ControlOrMeta+Z');
  await expect(choice(page, 'Timing')).toHaveValue('det');
});

test('the form shows what it took, and asks about a row that may be a summary', async ({ page }) => {
  await visit(page);
  await chooseFromMenu(page, 'New', 'Fit a delay to data');
  const dialog = page.getByRole('dialog', { name: 'Fit a delay to data' });
  const preview = dialog.getByRole('table', { name: 'The rows as they were read' });
  await dialog.getByLabel('Data').fill(netText('cases/faults/fit-closing-rows.csv'));
  await expect(preview.getByRole('row').filter({ hasText: 'left out' })).toHaveText([/Total/, /Average/, /Standard/]);
  await expect(preview.getByRole('columnheader').last()).toHaveText('Time (min) (delays)');
  await expect(dialog).toContainText('in lines 3 to 62');

  await dialog.getByLabel('Data').fill('who,t\nAnn,1.5\nBob,2.5\nEve,0.5\nMin,0.5');
  await expect(dialog).toContainText('may be a summary');
  await expect(dialog.getByRole('button', { name: 'Open as net' })).toBeDisabled();
  await dialog.getByRole('button', { name: 'Keep every row' }).click();
  await expect(dialog).toContainText('in lines 2 to 5');
});

test('a pasted column becomes the delays of an empirical distribution', async ({ page }) => {
  await openSpn(page, 'place p = 1\ntransition repair: p -> p; delay empirical(7)');
  await runCommand(page, 'repair');
  await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
  await page.evaluate(() => navigator.clipboard.writeText('Time (h)\n1,5\n2,25\n'));
  await field(page, 'Delays').selectText();
  await page.keyboard.press('ControlOrMeta+V');
  await expect(field(page, 'Delays')).toHaveValue('1.5, 2.25');
});

test('a file of binned counts ends in a net', async ({ page }) => {
  await visit(page);
  await chooseFromMenu(page, 'New', 'Fit a delay to data');
  const dialog = page.getByRole('dialog', { name: 'Fit a delay to data' });
  await expect(dialog).toContainText('Paste or open measured times');
  await expect(dialog.getByRole('button', { name: 'Open as net' })).toBeDisabled();
  const chooser = page.waitForEvent('filechooser');
  await dialog.getByRole('button', { name: 'Open a file' }).click();
  const bins = [8, 15, 21, 23, 16, 9, 8].map((count, at) => `${80 + 10 * at}-${90 + 10 * at}\t${count}`);
  const buffer = Buffer.from(`\ufeff${bins.join('\r\n')}`, 'utf16le');
  await (await chooser).setFiles({ name: 'bins.txt', mimeType: 'text/plain', buffer });
  await expect(dialog.getByRole('table', { name: 'Fits' })).toContainText('normal(113.3');
  await dialog.getByLabel('Chosen fit').selectOption('normal');
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().include('[role=dialog]').analyze();
  expect(violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')).toEqual([]);
  await dialog.getByRole('button', { name: 'Open as net' }).click();
  await expect(netTitle(page)).toHaveValue('Queue with a fitted delay');
  await runCommand(page, 'serve');
  await expect(choice(page, 'Timing')).toHaveValue('normal');
});
