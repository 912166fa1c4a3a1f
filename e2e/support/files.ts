import { expect, type Page } from '@playwright/test';
import { readFileSync } from 'node:fs';

export const netTitle = (page: Page) => page.getByRole('textbox', { name: 'Title of the net' });
export const saveState = (page: Page) => page.locator('.save-state');

/** Goes to the page, and waits for its first net. */
export async function visit(page: Page, address = './') {
  await page.goto(address);
  await started(page);
}

export async function started(page: Page) {
  await expect(saveState(page)).toHaveAttribute('data-state', /untouched|saving|saved|failed|unapplied/);
}

export async function chooseFromMenu(page: Page, menu: 'New' | 'File' | 'Export', item: string) {
  await page.getByRole('banner').getByRole('button', { name: menu, exact: true }).click();
  await page.getByRole('menuitem', { name: item }).click();
}

export async function newNet(page: Page) {
  await chooseFromMenu(page, 'New', 'New net');
  await expect(netTitle(page)).toHaveValue('Untitled net');
}

export async function openExample(page: Page, title: string) {
  await page.getByRole('button', { name: 'Examples' }).click();
  await page.getByRole('dialog').getByRole('button', { name: title }).click();
  await expect(netTitle(page)).toHaveValue(title);
}

/** Offers a file to the page, whether or not it can be read. */
export async function chooseFile(page: Page, name: string, content: string | Buffer) {
  const chooser = page.waitForEvent('filechooser');
  await chooseFromMenu(page, 'File', 'Open a file');
  await (await chooser).setFiles({ name, mimeType: 'application/octet-stream', buffer: Buffer.from(content) });
}

/** Opens a file, and waits until its net is shown and saved. Visits the page first if need be. */
export async function openFile(page: Page, name: string, content: string | Buffer) {
  if (page.url() === 'about:blank') await visit(page);
  const bookmark = () => page.evaluate(() => sessionStorage.getItem('sojourn-last'));
  const before = await bookmark();
  await chooseFile(page, name, content);
  await expect.poll(bookmark).not.toBe(before);
  await expect(saveState(page)).toHaveAttribute('data-state', 'saved');
}

export const openSpn = (page: Page, text: string) => openFile(page, 'net.spn', text);

/** The file that an action downloads. */
export async function catchDownload(page: Page, action: () => Promise<unknown>) {
  const [download] = await Promise.all([page.waitForEvent('download'), action()]);
  const bytes = readFileSync(await download.path());
  return { name: download.suggestedFilename(), bytes, text: bytes.toString('utf8') };
}

export const exportAs = (page: Page, format: 'PNML' | 'SVG' | 'PNG' | 'PDF' | 'TikZ' | 'Graphviz') =>
  catchDownload(page, () => chooseFromMenu(page, 'Export', `Export ${format}`));

/** The open net, as its saved JSON has it. */
export async function savedNet(page: Page) {
  return JSON.parse((await catchDownload(page, () => chooseFromMenu(page, 'File', 'Save as JSON'))).text).net;
}
