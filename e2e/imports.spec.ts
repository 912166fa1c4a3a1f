import { expect, test } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { TWO_NETS } from '../src/testing/samples';
import { click, node } from './support/canvas';
import { catchDownload, chooseFile, chooseFromMenu, openSpn, savedNet, visit } from './support/files';
import { field, inspector } from './support/inspector';

const sample = (name: string) => readFileSync(`src/formats/${name}`);

test('a project asks which net, and then for the value of its template', async ({ page }) => {
  await visit(page);
  await chooseFile(page, 'two.PNPRO', TWO_NETS);
  const dialog = page.getByRole('dialog');
  await dialog.getByRole('button', { name: 'Many' }).click();
  await dialog.getByRole('textbox', { name: 'N' }).fill('1,5');
  await page.keyboard.press('Enter');
  await expect(dialog).toContainText('with a point for decimals');
  await dialog.getByRole('textbox', { name: 'N' }).fill('3');
  await page.keyboard.press('Enter');
  await expect(node(page, 'p')).toBeAttached();
  expect((await savedNet(page)).parameters).toMatchObject([{ name: 'N', value: '3' }]);
});

test('a .net file takes the .def that comes with it, and otherwise asks for it', async ({ page }) => {
  await visit(page);
  const dialog = page.getByRole('dialog');
  await chooseFile(page, 'model.net', sample('greatspn/sample.net'));
  await expect(dialog).toContainText('Is there a .def file');
  await page.keyboard.press('Escape');
  const chooser = page.waitForEvent('filechooser');
  await chooseFromMenu(page, 'File', 'Open a file');
  await (await chooser).setFiles(['src/formats/greatspn/sample.def', 'src/formats/greatspn/sample.net']);
  await dialog.getByRole('textbox', { name: 'B' }).fill('2');
  await page.keyboard.press('Enter');
  await expect(page).toHaveTitle(/^sample/);
  expect((await savedNet(page)).measures).toMatchObject([{ name: 'load' }]);
  await expect(page.getByText(/no \.def file|Not opened/)).toHaveCount(0);
});

test('a changed element stops what it affects, until it is mended or accepted', async ({ page }) => {
  await visit(page);
  await chooseFile(page, 'cycle.net', 'tr work [1,3] busy -> idle\ntr rest [2,2] idle -> busy\npl busy (1)');
  const dialog = page.getByRole('dialog');
  await expect(dialog.getByRole('status')).toContainText('work (1 to 3)');
  await dialog.getByRole('button', { name: 'OK' }).click();
  await page.reload();
  const results = page.getByRole('region', { name: 'Results' });
  const solve = async () => {
    await results.getByRole('tab', { name: 'Solve' }).click();
    await results.getByRole('button', { name: /^Solve/ }).click();
  };
  await results.getByRole('tab', { name: 'Play' }).click();
  await expect(results).toContainText('To play the token game, mend or accept');
  await solve();
  await expect(results.getByRole('alert')).toContainText('may not be that of the original');

  await click(page, 'work');
  await expect(inspector(page)).toContainText('a delay within it was made up');
  await field(page, 'To').fill('5');
  await expect(page.getByText('Changed by the import')).toHaveCount(0);
  await page.keyboard.press('Control+z');
  await results.getByRole('button', { name: 'Accept the change' }).click();
  await solve();
  await expect(results).toContainText(/You accepted 1 change.*Embedded Markov chain/);
  expect((await savedNet(page)).transitions[0].caveats).toMatchObject([{ affects: 'delays', accepted: true }]);
});

test('an export that changes the behaviour waits to be accepted', async ({ page }) => {
  await openSpn(page, readFileSync('nets/cases/faults/export-age-memory.spn', 'utf8'));
  await chooseFromMenu(page, 'Export', 'Export for GreatSPN');
  const dialog = page.getByRole('dialog');
  await expect(dialog).toContainText(/was not exported.*only enabling memory: work/);
  const { text } = await catchDownload(page, () => dialog.getByRole('button', { name: 'Accept the changes' }).click());
  expect(text).toContain('I[3]');
});

test('a coloured project opens with its colours', async ({ page }) => {
  await visit(page);
  await chooseFile(page, 'relay.PNPRO', sample('greatspn/coloured.PNPRO'));
  await expect(page.getByRole('dialog')).toContainText('written out where they are used: Stock');
  await page.getByRole('button', { name: 'OK' }).click();
  await expect(node(page, 'sent')).toBeAttached();
  expect((await savedNet(page)).places[1]).toMatchObject({ name: 'sent', domain: 'Node * Kind' });
});

test('an export for another tool says what was converted', async ({ page }) => {
  await openSpn(page, 'param K = 3\nplace jobs\ntransition arrive: -> jobs; when #jobs < K');
  const { name, text } = await catchDownload(page, () => chooseFromMenu(page, 'Export', 'Export for PIPE'));
  expect([name, text]).toEqual(['net.pipe.xml', expect.stringContaining('#(jobs)')]);
  await expect(page.getByRole('dialog')).toContainText(/exported, with changes.*same meaning: arrive/);
});
