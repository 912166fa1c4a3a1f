import { expect, test, type Locator, type Page } from '@playwright/test';
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import Papa from 'papaparse';
import { catchDownload, openSpn } from './support/files';
import { button, choose, showTab, type } from './support/study';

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

const saver = (root: Locator, format: string) => root.getByRole('button', { name: `Save the report as ${format}` });
const save = async (root: Locator, format: string) =>
  (await catchDownload(root.page(), () => saver(root, format).click())).text;

/** Without layout, brackets around small print, times that a clock gave, and the firings behind a link. */
const bare = (row: string[]) =>
  row
    .join(' ')
    .replace(/[\d.]+ m?s\b/g, '')
    .replace(/(PLAY|at the start|after \w+).*/, '')
    .replace(/[\s()]/g, '');

/** Leaves these columns out of the table that has them. */
function without(rows: string[][], names: string[]): string[][] {
  const headings = rows.find((row) => row.some((cell) => names.includes(cell))) ?? [];
  return rows.map((row) => row.filter((_, at) => row.length !== headings.length || !names.includes(headings[at])));
}

const JOBS = [
  { tab: 'Solve', action: 'Solve', command: ['solve', '--histograms', '--markings', '100'], has: 'Mean tokens' },
  { tab: 'States', action: 'Explore', command: ['states', '--behaviour'], has: 'Never marked with' },
  { tab: 'Structure', action: 'Analyse', command: ['structure'], has: 'at most 3' },
  { tab: 'Product form', action: 'Check product form', command: ['product-form', '--working'], has: 'Goes to' },
  { tab: 'Simulate', action: 'Simulate', command: ['simulate'], has: '95% interval', pageAdds: ['Exact', 'Inside'] },
  {
    tab: 'Bounds',
    action: 'Find bounds',
    command: ['bounds', '--constraints'],
    has: 'Flow balance',
    pageAdds: ['Exact', 'Interval'],
  },
  {
    tab: 'Simulate',
    prepare: async (page: Page) => {
      await page.getByRole('combobox', { name: 'Estimate', exact: true }).selectOption('response');
      await choose(page, 'From', 'start');
      await choose(page, 'To', 'back');
      await type(page, 'Relative error (%)', '10');
    },
    action: 'Simulate',
    command: ['response', '--from', 'start', '--to', 'back', '--rel-error', '0.1'],
    has: '% within',
    rows: 3,
  },
  {
    tab: 'States',
    prepare: (page: Page) => type(page, 'Condition', '#done = 2'),
    action: 'Search',
    command: ['states', '--reach', '#done = 2'],
    has: 'Yes',
    rows: 2,
  },
  {
    tab: 'Product form',
    prepare: async (page: Page) => {
      await button(page, 'Check product form').click();
      await page.getByText('Exact samples').click();
    },
    within: 'details:has(> summary:has-text("Exact samples"))',
    action: 'Draw markings',
    command: ['sample', '--count', '10', '--seed', '1'],
    has: '10 markings drawn',
  },
];

for (const { tab, prepare, within, action, command, has, rows = 9, pageAdds = [] } of JOBS) {
  test(`${tab}, ${command[0]} ${command[1] ?? ''}: the page, the terminal, CSV and HTML give the same report`, async ({
    page,
    context,
  }, info) => {
    await openSpn(page, CYCLE);
    await showTab(page, tab);
    await prepare?.(page);
    const panel = page.getByRole('tabpanel', { name: tab }).locator(within ?? ':scope');
    await button(page, action).click();
    await expect(saver(panel, 'HTML')).toBeVisible();
    for (const name of pageAdds) await expect(panel.getByRole('columnheader', { name, exact: true })).toBeVisible();
    await unfoldAll(panel);
    await expect(panel).toContainText(has);
    // Only the page draws each pair of bounds.
    const onPage = without(
      await rowsIn(panel),
      pageAdds.filter((name) => name === 'Interval'),
    );
    expect(onPage.length).toBeGreaterThanOrEqual(rows);

    const [html, csv] = [await save(panel, 'HTML'), await save(panel, 'CSV')];
    const viewer = await context.newPage();
    await viewer.setContent(html);
    expect((await rowsIn(viewer.locator('body'))).map(bare)).toEqual(expect.arrayContaining(onPage.map(bare)));
    await expect(viewer.locator('b')).toHaveCount(0);

    // The page also solves the net beside a simulation or bounds, which makes more columns.
    writeFileSync(info.outputPath('net.spn'), CYCLE);
    const printed = execFileSync(process.execPath, ['dist/cli.js', ...command, info.outputPath('net.spn')]).toString();
    const common = without(onPage, pageAdds);
    expect(printed.split('\n').map((line) => bare([line]))).toEqual(expect.arrayContaining(common.map(bare)));

    // Each number that a row shows is one in the CSV row of that name, rounded. Bounds are rounded outwards.
    const data = Papa.parse<string[]>(csv).data;
    const shown = onPage.flatMap(([name, ...cells]) =>
      cells.filter((cell) => /^[\d.]+$/.test(cell)).map((cell) => ({ name, cell })),
    );
    for (const { name, cell } of shown) {
      const rows = data.filter(([first]) => first !== '' && name.startsWith(first.replace(/^'/, '')));
      const decimals = cell.split('.').at(1)?.length ?? 0;
      const rounded = (each: string, at: number) => {
        const outwards = tab === 'Bounds' && { 1: Math.floor, 3: Math.ceil }[at];
        return (outwards ? outwards(Number(each) * 10 ** decimals) / 10 ** decimals : Number(each)).toFixed(decimals);
      };
      expect(
        rows.flatMap((row) => row.map(rounded)),
        name,
      ).toContain(cell);
    }
    expect(data.flat().filter((cell) => cell.startsWith('='))).toEqual([]);
  });
}
