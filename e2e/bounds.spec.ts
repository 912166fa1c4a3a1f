import { expect, test, type Page } from '@playwright/test';
import { canvas } from './support/canvas';
import { openExample, openSpn, savedNet, visit } from './support/files';

const LINE = `place idle = 20\nplace cutting\nplace packing
transition order: idle -> cutting; rate 1; servers inf
transition cut: cutting -> packing; delay uniform(1, 3)
transition pack: packing -> idle; delay det(0.5)
measure output = X{pack}`;

async function findBounds(page: Page) {
  await page.getByRole('tab', { name: 'Bounds' }).click();
  const panel = page.getByRole('tabpanel', { name: 'Bounds' });
  await panel.getByRole('button', { name: 'Find bounds' }).click();
  return panel;
}

test.describe(() => {
  test.use({ serviceWorkers: 'allow' });

  test('the bottleneck is named and marked on the net, also offline', async ({ page, context }) => {
    await openSpn(page, LINE);
    await page.waitForFunction(() => navigator.serviceWorker.controller !== null);
    await context.setOffline(true);
    const panel = await findBounds(page);
    await expect(panel.getByRole('row', { name: /output/ })).toContainText('0.5');
    await expect(panel).toContainText('It is set by cut');
    const binding = panel.getByRole('list', { name: 'Binding constraints' });
    await expect(binding).toContainText('2 X{cut} = P{#cutting >= 1}');

    const marked = await canvas(page).screenshot();
    await panel.getByLabel('Explain').selectOption('Lower bound');
    await expect.poll(async () => (await canvas(page).screenshot()).equals(marked)).toBe(false);
    await panel.getByText(/^Assumptions/).click();
    await expect(panel).toContainText('Nothing can interrupt cut and pack');
  });
});

test('facts tighten the bounds beside the exact value, are saved, and are explained when false', async ({ page }) => {
  await visit(page);
  await openExample(page, 'Shared memory');
  const panel = await findBounds(page);
  const cells = panel.getByRole('row', { name: /external/ }).getByRole('cell');
  await expect(cells).toHaveText(['external', '1', /^1\.719932\d$/, '2', '']);
  await expect(panel).toContainText('by symmetry');

  await panel.getByText('What you know').click();
  const add = async (fact: string) => {
    await panel.getByLabel('New fact').fill(fact);
    await page.keyboard.press('Enter');
  };
  await add('#nowhere = 0');
  await expect(panel).toContainText('There is no place named nowhere');
  // The bus serves at rate 2 while it is held.
  await add('P{#bus = 1} <= 0.2');
  await expect(cells.nth(1)).toHaveText('1.6');
  expect((await savedNet(page)).facts).toEqual(['P{#bus = 1} <= 0.2']);

  await add('X{release} >= 3');
  await expect(panel.getByRole('alert')).toContainText('the net cannot satisfy X{release} >= 3');
  await panel.getByRole('button', { name: 'Remove the fact X{release} >= 3' }).click();
  await expect(cells.nth(1)).toHaveText('1.6');
  await page.getByRole('button', { name: /^Undo/ }).click();
  await expect(panel).toContainText('Out of date');
});
