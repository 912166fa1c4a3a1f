import { expect, test, type Page } from '@playwright/test';
import { blocking } from '../src/testing/mm1k';
import { node } from './support/canvas';
import { chooseFromMenu, netTitle, savedNet, visit } from './support/files';
import { released, releasedStorage } from './support/release';

// What the first release stored in a browser, and a link that it made.

const { net: STUDY } = JSON.parse(released('study.json'));
const CAVEAT = 'priorities of timed transitions were left out';

async function expectStudy(page: Page, changes = {}) {
  const { caveats, ...rest } = STUDY;
  const net = await savedNet(page);
  expect(net).toMatchObject({ ...rest, ...changes });
  expect(caveats).toEqual([expect.stringContaining(CAVEAT)]);
  expect(JSON.stringify(net)).toContain(CAVEAT);
}

test('a link opens whole', async ({ page }) => {
  await visit(page, `./${released('study.link.txt').trim()}`);
  await expectStudy(page);
});

test.describe('the storage', () => {
  test.use({ storageState: releasedStorage });

  test('gives the last net with its last change, the theme and the other nets', async ({ page }) => {
    await visit(page);
    await expectStudy(page, { description: 'Typed just before the page closed.' });
    await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
    await chooseFromMenu(page, 'File', 'My nets');
    const listed = page.getByRole('dialog').getByRole('listitem').locator('strong');
    await expect(listed).toHaveText(['Study of a queue', 'Every <feature> & "more"', 'Coloured machines']);
    await listed.last().click();
    await expect(netTitle(page)).toHaveValue('Coloured machines');
    await expect(node(page, 'mend')).toBeAttached();
  });

  test('gives the run of every experiment', async ({ page }) => {
    await visit(page);
    await page.getByRole('tab', { name: 'Experiments' }).click();
    const panel = page.getByRole('tabpanel', { name: 'Experiments' });
    const shown = {
      sizes: [blocking(0.5, 2).toFixed(6), 'No answer at K = 0.5'],
      // The first K with 0.5^(K + 1) / (1 - 0.5^(K + 1)) < 0.001.
      enough: ['with full < 0.001 is 9,'],
      ranking: ['Elasticities'],
      simulated: ['2 points simulated'],
      bounded: ['2 points bounded'],
      long: ['stopped after 2 points'],
    };
    for (const [name, texts] of Object.entries(shown)) {
      await panel.getByRole('combobox', { name: 'Experiment', exact: true }).selectOption({ label: name });
      const runs = panel.getByRole('combobox', { name: 'Show run' });
      await runs.selectOption(
        await runs
          .getByRole('option')
          .filter({ hasText: `(${name},` })
          .getAttribute('value'),
      );
      for (const text of texts) await expect(panel).toContainText(text);
    }
  });
});
