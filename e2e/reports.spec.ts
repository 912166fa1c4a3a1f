import { expect, test, type Locator, type Page } from '@playwright/test';
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import Papa from 'papaparse';
import { catchDownload, openSpn } from './support/files';
import { button, showTab } from './support/study';

// A closed cycle with a product form. One name would be markup in HTML, and one a formula in a spreadsheet.
const CYCLE = `place "<b>idle" = 3\nplace "=busy"\nplace done
transition start: "<b>idle" -> "=busy"; rate 1
transition finish: "=busy" -> done; rate 3
transition back: done -> "<b>idle"; rate 7`;

/** The rows of facts, tables and lists as people read them. A link into the token game stands for its firings. */
function rowsIn(root: Locator): Promise<string[][]> {
  return root.evaluate((element) => {
    const text = (cell: Element) => (cell.querySelector('.play-link') ? 'PLAY' : (cell.textContent ?? ''));
    const cellsOf = (row: Element) => (row.tagName === 'DT' ? [row, row.nextElementSibling] : [...row.children]);
    return [...element.querySelectorAll('tr, dt, .lines > li')].map((row) => cellsOf(row).map(text));
  });
}

async function unfoldAll(panel: Locator) {
  const closed = panel.locator('details:not([open]) > summary').filter({ hasNotText: /settings|Matrices|samples/ });
  while ((await closed.count()) > 0) await closed.first().click();
}

const save = async (page: Page, format: string) =>
  (await catchDownload(page, () => button(page, `Save the report as ${format}`).click())).text;

/** Without layout, brackets around small print, times that a clock gave, and the firings behind a link. */
const bare = (row: string[]) =>
  row
    .join(' ')
    .replace(/[\d.]+ m?s\b/g, '')
    .replace(/(PLAY|at the start|after \w+).*/, '')
    .replace(/[\s()]/g, '');

const JOBS = [
  { tab: 'Solve', action: 'Solve', command: ['solve', '--histograms', '--markings', '100'], has: 'Mean tokens' },
  { tab: 'States', action: 'Explore', command: ['states', '--behaviour'], has: 'Never marked with' },
  { tab: 'Structure', action: 'Analyse', command: ['structure'], has: 'at most 3' },
  { tab: 'Product form', action: 'Check product form', command: ['product-form', '--working'], has: 'Goes to' },
  { tab: 'Simulate', action: 'Simulate', command: ['simulate'], has: '95% interval', pageAdds: 2 },
];

for (const { tab, action, command, has, pageAdds = 0 } of JOBS) {
  test(`${tab}: the page, the terminal, CSV and HTML give the same report`, async ({ page, context }, info) => {
    await openSpn(page, CYCLE);
    await showTab(page, tab);
    const panel = page.getByRole('tabpanel', { name: tab });
    await button(page, action).click();
    await expect(button(page, 'Save the report as HTML')).toBeVisible();
    if (pageAdds > 0) await expect(panel.getByRole('columnheader', { name: 'Inside' })).toBeVisible();
    await unfoldAll(panel);
    await expect(panel).toContainText(has);
    const onPage = await rowsIn(panel);
    expect(onPage.length).toBeGreaterThan(8);

    const [html, csv] = [await save(page, 'HTML'), await save(page, 'CSV')];
    const viewer = await context.newPage();
    await viewer.setContent(html);
    expect((await rowsIn(viewer.locator('body'))).map(bare)).toEqual(expect.arrayContaining(onPage.map(bare)));
    await expect(viewer.locator('b')).toHaveCount(0);

    // The page also solves the net beside a simulation, which makes two more columns.
    writeFileSync(info.outputPath('net.spn'), CYCLE);
    const printed = execFileSync(process.execPath, ['dist/cli.js', ...command, info.outputPath('net.spn')]).toString();
    const common = onPage.map((row) => (row.length > 4 ? row.slice(0, row.length - pageAdds) : row));
    expect(printed.split('\n').map((line) => bare([line]))).toEqual(expect.arrayContaining(common.map(bare)));

    // Each number that a row shows is one in the CSV row of that name, rounded.
    const data = Papa.parse<string[]>(csv).data;
    const shown = onPage.flatMap(([name, ...cells]) =>
      cells.filter((cell) => /^[\d.]+$/.test(cell)).map((cell) => ({ name, cell })),
    );
    for (const { name, cell } of shown) {
      const rows = data.filter(([first]) => first !== '' && name.startsWith(first.replace(/^'/, '')));
      const decimals = cell.split('.').at(1)?.length ?? 0;
      expect(
        rows.flat().map((each) => Number(each).toFixed(decimals)),
        name,
      ).toContain(cell);
    }
    expect(data.flat().filter((cell) => cell.startsWith('='))).toEqual([]);
  });
}
