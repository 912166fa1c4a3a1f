import { expect, test } from '@playwright/test';
import { catchDownload, openSpn } from './support/files';

const CONFUSED = `place a = 1\nplace b = 1\nplace c\nplace d
transition free: a -> d; immediate\ntransition waiting: a + c -> d + b; immediate
transition feed: b -> c; immediate\ntransition again: d -> a`;

test('invariants, confusion and matrices are shown and exported', async ({ page }) => {
  await openSpn(page, CONFUSED);
  await page.getByRole('tab', { name: 'Structure' }).click();
  const panel = page.getByRole('tabpanel', { name: 'Structure' });
  await panel.getByRole('button', { name: 'Analyse' }).click();
  await expect(panel.getByRole('list', { name: 'Confusion' })).toContainText('whether feed fires first');
  const invariants = panel.getByRole('list', { name: 'Place invariants' }).getByRole('listitem');
  await expect(invariants).toHaveCount(2);

  const drawing = () => page.getByRole('application', { name: 'Canvas' }).screenshot();
  const plain = await drawing();
  await invariants.filter({ hasText: 'a + d = 1' }).hover();
  await expect.poll(async () => (await drawing()).equals(plain)).toBe(false);

  await panel.getByText('Matrices').click();
  const matrix = await catchDownload(page, () =>
    panel.getByRole('button', { name: 'Save the incidence as CSV' }).click(),
  );
  expect(matrix.text).toContain('place,free,waiting,feed,again\r\na,-1,-1,0,1\r\n');
});
