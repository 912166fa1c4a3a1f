import { expect, test, type Page } from '@playwright/test';
import { catchDownload, openSpn } from './support/files';

const batches = (r3: number) => `place p1 = 6
place p2 = 4
transition t1: p1 -> p2; rate 5
transition t2: 2 p2 -> 2 p1; rate 4
transition t3: 2 p1 -> 2 p2; rate ${r3}
transition t4: p2 -> p1; rate 2
measure none = P{#p1 = 0}`;

async function check(page: Page, net: string) {
  await openSpn(page, net);
  await page.getByRole('tab', { name: 'Product form' }).click();
  await page.getByRole('button', { name: 'Check product form' }).click();
}

const table = (page: Page, name: string) => page.getByRole('table', { name, exact: true });

test('shows the formula, the working and the exact results', async ({ page }) => {
  await check(page, batches(25));
  await expect(page.getByText('The net has a product form')).toBeVisible();
  await expect(page.getByRole('group', { name: 'Formula' }).locator('.katex-html')).toContainText('2.5#p2');
  // 0.6 / (1 - 0.4^11)
  await expect(table(page, 'Measures')).toContainText('0.60002517');
  await page.getByText('The working').click();
  await expect(page.getByText('2 equations of rank 1, so the deficiency is 1')).toBeVisible();

  await page.getByText('Distribution of a place').click();
  await expect(page.getByRole('img', { name: 'Distribution of the tokens in p1' })).toBeVisible();
  await page.getByText('Probability of a marking').click();
  const marking = page.getByRole('textbox', { name: 'Marking', exact: true });
  await marking.fill('10 nowhere');
  await marking.press('Enter');
  await expect(marking).toHaveAccessibleDescription(/nowhere/);
  await marking.fill('10 p2');
  await marking.press('Enter');
  await expect(page.getByRole('status', { name: 'Probability' })).toHaveText('0.60002517');
});

test('names what fails, and mends the rates on request', async ({ page }) => {
  await check(page, batches(20));
  await expect(page.getByText('The product-form theorem does not apply.')).toBeVisible();
  await expect(table(page, 'Conditions on the rates')).toContainText('rate(t1)^2');

  await page.getByText('Exact samples').click();
  await page.getByRole('button', { name: 'Draw markings' }).click();
  await expect(page.getByText('10 markings drawn by coupling from the past')).toBeVisible();
  const { text } = await catchDownload(page, () =>
    page.getByRole('button', { name: 'Save the samples as CSV' }).click(),
  );
  expect(text.trim().split('\n')).toHaveLength(11);

  await page.getByRole('button', { name: 'Use these rates' }).click();
  await expect(page.getByText('The net has a product form')).toBeVisible();
});

test('reports an overloaded place, whose name stays text in the formula', async ({ page }) => {
  const name = String.raw`"a_b} \\frac $ <i>"`;
  await check(page, `place ${name}\ntransition in: -> ${name}; rate 3\ntransition out: ${name} -> ; servers 2`);
  await expect(page.getByText(/is overloaded \(its load is 1\.5/)).toBeVisible();
  await expect(page.getByRole('group', { name: 'Formula' }).locator('.katex-html')).toContainText(
    /a_b\}\s\\+frac\s\$\s<i>/,
  );
});
