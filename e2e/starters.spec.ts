import { expect, test } from '@playwright/test';
import { netPath } from '../src/testing/nets';
import { chooseFromMenu, visit } from './support/files';
import { node } from './support/canvas';

for (const [form, label, text] of [
  ['Queue…', 'Arrival rate', '5.25'],
  ['Queueing network', 'Population', '17'],
  ['Markov chain', 'Matrix', '0.25 0.75\n1 0'],
  ['Automata network', 'Network', 'automaton a: up, down\n  up -> down: rate 2'],
  ['Fit a delay to data', 'Data', 't\n1.5\n4\n2.25'],
]) {
  test(`what is typed under ${form} survives a reload, also behind an example`, async ({ page }) => {
    const field = page.getByRole('dialog').getByRole('textbox', { name: label, exact: true });
    const reload = async () => {
      await page.reload();
      await chooseFromMenu(page, 'New', form);
    };
    await visit(page);
    await chooseFromMenu(page, 'New', form);
    await field.fill(text);
    await reload();
    await expect(field).toHaveValue(text);
    await page.getByRole('dialog').getByLabel('Example').selectOption({ index: 1 });
    await expect(field).not.toHaveValue(text);
    await reload();
    await page.getByRole('dialog').getByLabel('Example').selectOption('Your own');
    await expect(field).toHaveValue(text);
  });
}

test('files in Windows code pages keep their names, in a form and in the worker', async ({ page }) => {
  const choose = async (open, name) => {
    const chooser = page.waitForEvent('filechooser');
    await open();
    await (await chooser).setFiles(netPath(`cases/faults/${name}`));
  };
  await visit(page);
  await choose(() => chooseFromMenu(page, 'File', 'Open a file'), 'encoding-cp1252.spn');
  await expect(node(page, 'Cost €')).toBeAttached();
  await chooseFromMenu(page, 'New', 'Markov chain');
  await choose(() => page.getByRole('button', { name: 'Open a file' }).click(), 'encoding-cp1251.csv');
  await expect(page.getByRole('table', { name: 'States' })).toContainText('Отказ');
});
