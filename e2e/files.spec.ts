import AxeBuilder from '@axe-core/playwright';
import { expect, test } from '@playwright/test';
import { readdirSync } from 'node:fs';
import { pnml } from '../src/testing/samples';
import { node } from './support/canvas';
import { chooseFile, chooseFromMenu, netTitle, openExample, openFile, openSpn, savedNet, visit } from './support/files';

test('the first visit opens the first example, and the gallery has them all', async ({ page }) => {
  await visit(page);
  await expect(netTitle(page)).toHaveValue('Two places');
  await page.getByRole('button', { name: 'Examples' }).click();
  const cards = page.getByRole('dialog').getByRole('listitem');
  await expect(cards).toHaveCount(readdirSync('public/examples').length);
  await expect(cards.nth(1)).toContainText('Open net of five places');
  await page.keyboard.press('Escape');
  await openExample(page, 'Kanban line');
  await page.reload();
  await expect(node(page, 'cards4')).toBeAttached();
});

test('a bad file gets its line, and the open net stays', async ({ page }) => {
  await openSpn(page, 'place mine = 1');
  const dialog = page.getByRole('dialog');
  for (const [content, message] of [
    [pnml('<place id="p">').slice(0, -8), /Line 5.*(cut short|not well formed)/],
    [pnml('<place id="p"/><arc id="a" source="p" target="x"/>'), /Line 4: arc a: its target is x/],
    ['<html></html>', /not a net/],
    ['place a\ntransition t: a -> ; rate -2', /Line 2, column 27: transition t, rate/],
  ] as const) {
    await chooseFile(page, 'bad.pnml', content);
    await expect(dialog.getByRole('alert')).toContainText(message);
    await dialog.getByRole('button', { name: 'OK' }).click();
    await expect(node(page, 'mine')).toBeAttached();
  }
  await chooseFile(page, 'unfinished.spn', 'place a = N');
  await dialog.getByRole('button', { name: 'Open anyway' }).click();
  await expect(node(page, 'a')).toBeAttached();
  await expect(netTitle(page)).toHaveValue('unfinished');
});

test('a dropped file opens, laid out, with a report of what was left out', async ({ page }) => {
  await visit(page);
  const text = pnml('<place id="p"/><transition id="t"><delay/></transition><arc source="p" target="t"/>');
  const dataTransfer = await page.evaluateHandle((content) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([content], 'dropped.xml'));
    return transfer;
  }, text);
  await page.getByRole('main').dispatchEvent('dragover', { dataTransfer });
  await expect(page.getByText('Drop a net to open it')).toBeVisible();
  await page.getByRole('main').dispatchEvent('drop', { dataTransfer });
  await expect(page.getByRole('dialog')).toContainText(/was left out.*<delay>/);
  await page.keyboard.press('Escape');
  await expect(node(page, 't')).toBeAttached();
});

test('automatic layout is one step to undo', async ({ page }) => {
  await visit(page);
  const before = await savedNet(page);
  await page.keyboard.press('l');
  const undo = page.getByRole('button', { name: 'Undo' });
  await expect(undo).toBeEnabled();
  const after = await savedNet(page);
  expect(after.pages).not.toEqual(before.pages);
  expect({ ...after, pages: [] }).toEqual({ ...before, pages: [] });
  await undo.click();
  expect(await savedNet(page)).toEqual(before);
});

for (const colorScheme of ['light', 'dark'] as const) {
  test(`the file dialogs have no serious fault of accessibility in the ${colorScheme} theme`, async ({ page }) => {
    await page.emulateMedia({ colorScheme });
    await openFile(page, 'mine.spn', 'place a\ndraw place a at (0, 0)');
    for (const [open, content] of [
      [() => page.getByRole('button', { name: 'Examples' }).click(), 'Kanban line'],
      [() => chooseFromMenu(page, 'File', 'My nets'), 'mine'],
      [() => page.getByRole('button', { name: 'Share' }).click(), 'Copy the link'],
    ] as const) {
      await open();
      await expect(page.getByRole('dialog')).toContainText(content);
      const { violations } = await new AxeBuilder({ page }).include('[role=dialog]').setLegacyMode().analyze();
      expect(violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')).toEqual([]);
      await page.keyboard.press('Escape');
    }
  });
}
