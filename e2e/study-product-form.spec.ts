import { expect, test, type Page } from '@playwright/test';
import { arc, addNode, click, drag, tool } from './support/canvas';
import { catchDownload, exportAs, newNet, openExample, visit } from './support/files';
import { field, inspector } from './support/inspector';

// The steps of docs/tutorial-product-form.md.

/**
 * Kaufman and Roberts' recursion for a link that loses what does not fit: the weight of n busy channels. It knows
 * nothing of the net, only each class's channels and its load, the arrival rate times the mean holding time.
 */
const CLASSES = [
  { channels: 1, load: 2.5 * (1 / 4 + 1) },
  { channels: 2, load: 1.2 * (1 / 2 + 1 / 0.5) },
];
const weights = [1];
for (let busy = 1; busy <= 12; busy++) {
  weights.push(
    CLASSES.reduce((sum, { channels, load }) => sum + channels * load * (weights[busy - channels] ?? 0), 0) / busy,
  );
}
const G = weights.reduce((sum, weight) => sum + weight);
const EXACT = { callsLost: weights[12] / G, streamsLost: (weights[11] + weights[12]) / G };

const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });
const turnTo = (page: Page, name: string) => page.getByRole('tab', { name, exact: true }).click();
const table = (page: Page, name: string) => page.getByRole('table', { name, exact: true });

async function rename(page: Page, name: string) {
  await page.keyboard.press('Enter');
  await page.getByRole('textbox', { name: 'New name' }).fill(name);
  await page.keyboard.press('Enter');
}

async function drawCycle(page: Page, side: 1 | -1, nodes: [name: string, rate?: string][]) {
  const spots = [
    [-140, 70],
    [-140, 180],
    [0, 180],
    [140, 180],
    [140, 70],
  ];
  let last = 'free';
  for (const [at, [name, rate = '']] of nodes.entries()) {
    await drag(page, last, { x: 280 + spots[at][0], y: 350 + side * spots[at][1] });
    await rename(page, name);
    if (rate) await page.keyboard.type(`${rate}\n`);
    last = name;
  }
  await drag(page, last, 'free');
}

async function drawLink(page: Page) {
  await addNode(page, 'Place', { x: 280, y: 350 });
  await page.keyboard.type('12\n');
  await rename(page, 'free');
  await tool(page, 'Arc').click();
  await drawCycle(page, -1, [['call', '2.5'], ['ringing'], ['answer', '4'], ['talking'], ['hangUp']]);
  await drawCycle(page, 1, [['stream', '1.2'], ['loading'], ['play', '2'], ['playing'], ['stop', '0.5']]);
  await page.keyboard.type('2\n');
  await page.keyboard.press('Escape');
  await click(page, arc(page, 'free', 'stream'));
  await page.keyboard.type('2\n');

  await click(page, 'answer');
  await page.keyboard.down('Shift');
  for (const name of ['hangUp', 'play', 'stop']) await click(page, name);
  await page.keyboard.up('Shift');
  await field(page, 'Servers').fill('inf');

  await button(page, 'Whole net').click();
  for (const [name, measure] of [
    ['callsLost', 'P{#free = 0}'],
    ['streamsLost', 'P{#free < 2}'],
  ]) {
    await inspector(page).getByRole('button', { name: 'Add a measure' }).click();
    await expect(inspector(page).locator('input:focus')).toBeVisible();
    await page.keyboard.insertText(name);
    await page.keyboard.press('Tab');
    await field(page, `Expression of ${name}`).fill(measure);
  }
}

async function expectProductForm(page: Page) {
  await turnTo(page, 'Product form');
  await button(page, 'Check product form').click();
  await expect(page.getByText('at all rates (deficiency zero)')).toBeVisible();
  for (const value of Object.values(EXACT)) await expect(table(page, 'Measures')).toContainText(value.toPrecision(8));
  await expect(page.getByText(Math.log(G).toPrecision(8))).toBeVisible();
}

test('draw a product-form net, see why it is one, compare three stopping rules, and export figures', async ({
  page,
}) => {
  await visit(page);
  await newNet(page);
  await drawLink(page);

  await expectProductForm(page);
  await page.getByText('Why: the working').click();
  await expect(table(page, 'Routing chain').getByRole('row', { name: '2 playing 2 free' })).toContainText('2.4');
  await expect(page.getByText('4 equations of rank 4, so the deficiency is 0')).toBeVisible();

  // Looser than the tutorial's defaults, to be quick.
  await turnTo(page, 'Simulate');
  const tolerance = page.getByRole('textbox', { name: 'Tolerance' });
  for (const [rule, typed] of [['precision'], ['matrix', '0.05'], ['vector', '5e-7']]) {
    await page.getByRole('combobox', { name: 'Stop by' }).selectOption(rule);
    if (typed) {
      await expect(tolerance).toHaveValue('');
      await tolerance.fill(typed);
    }
    await button(page, 'Simulate').click();
    await expect(page.getByText(typed ? `${rule}, with tolerance ${typed}` : 'Reached the precision')).toBeVisible();
  }

  await page.getByText('Compare 3 runs').click();
  await expect(table(page, 'Runs').getByRole('row')).toContainText([
    'Run',
    'precision 1%',
    'matrix 0.05',
    'vector 5e-7',
  ]);
  await expect(page.getByText(`The exact value is ${EXACT.callsLost.toPrecision(8)}`)).toBeVisible();
  const csv = await catchDownload(page, () => button(page, 'Save the runs as CSV').click());
  const lines = csv.text.trim().split(/\r?\n/).slice(1);
  expect(lines).toHaveLength(6);
  for (const [measure, , ...numbers] of lines.map((line) => line.split(','))) {
    const [value, low, high, exact] = numbers.map(Number);
    expect(exact).toBeCloseTo(EXACT[measure], 12);
    // The whole width is four standard errors, which any seed keeps to.
    expect(Math.abs(value - EXACT[measure])).toBeLessThan(high - low);
    expect((high - low) / value).toBeLessThan(0.03);
  }

  const figure = page.getByRole('figure').filter({ has: page.getByRole('img', { name: 'callsLost by run' }) });
  const save = (format: string) => catchDownload(page, () => figure.getByRole('button', { name: format }).click());
  const { text } = await save('SVG');
  for (const words of ['precision 1%', 'matrix 0.05', 'vector 5e-7', 'exact'])
    expect(text).toContain(`>${words}</text>`);
  expect((await save('PDF')).text).toMatch(/^%PDF[^]*\/FontFile2/);
  expect((await exportAs(page, 'TikZ')).text).toContain('hangUp');

  // Runs of the net as it was are not offered beside another.
  await click(page, 'free');
  await page.keyboard.type('9\n');
  await expect(table(page, 'Runs')).toBeHidden();
  await button(page, 'Undo').click();
  await expect(page.getByText('Compare 3 runs')).toBeVisible();

  await openExample(page, 'Shared link');
  await expectProductForm(page);
});
