import { expect, test } from '@playwright/test';
import { addArc, addNode, click, drag, locate, node } from './support/canvas';
import { exportAs, newNet, openFile, visit } from './support/files';

// With these rates π(m) is proportional to 0.4 to the power of the tokens in p1, which run from 0 to 10.
const weights = Array.from({ length: 11 }, (_, tokens) => 0.4 ** tokens);
const total = weights.reduce((sum, weight) => sum + weight, 0);
const EXACT = weights.reduce((mean, weight, tokens) => mean + (tokens * weight) / total, 0).toPrecision(6);

const button = (page, name) => page.getByRole('button', { name, exact: true });
const showTab = (page, name) => page.getByRole('tab', { name, exact: true }).click();
const fill = (page, name, text) => page.getByRole('textbox', { name, exact: true }).fill(text);

async function drawTwoPlaces(page) {
  for (const [x, tokens] of [
    [90, '6'],
    [470, '4'],
  ] as const) {
    await addNode(page, 'Place', { x, y: 340 });
    await fill(page, 'Tokens', tokens);
  }
  const transitions = [
    ['t1', 'p1', 'p2', '5', '1', 150],
    ['t2', 'p2', 'p1', '4', '2', 400],
    ['t3', 'p1', 'p2', '25', '2', 280],
    ['t4', 'p2', 'p1', '2', '1', 530],
  ] as const;
  for (const [name, from, to, rate, weight, y] of transitions) {
    await addNode(page, 'Timed transition', { x: 280, y });
    await fill(page, 'Rate', rate);
    for (const [start, end] of [
      [from, name],
      [name, to],
    ]) {
      await addArc(page, start, end);
      if (weight !== '1') await fill(page, 'Weight', weight);
    }
  }
}

async function expectExactMean(page) {
  await showTab(page, 'Solve');
  await button(page, 'Solve').click();
  await expect(page.getByRole('table', { name: 'Places' }).getByRole('row', { name: /^p1/ })).toContainText(EXACT);
}

async function expectToChange(read) {
  const first = await read();
  await expect.poll(read).not.toBe(first);
}

test('draw a net, play it, solve it, watch it converge, export it and open it again', async ({ page }) => {
  await visit(page);
  await newNet(page);
  await drawTwoPlaces(page);

  await showTab(page, 'Play');
  await expect(node(page, 't3')).toHaveAccessibleDescription(/enabled/);
  await click(page, 't3');
  await expect(node(page, 'p1')).toHaveAccessibleDescription(/tokens 4/);
  await expect(node(page, 'p2')).toHaveAccessibleDescription(/tokens 6/);

  await expectExactMean(page);

  // So small a tolerance keeps the run going for as long as the test needs it.
  await showTab(page, 'Simulate');
  await page.getByRole('combobox', { name: 'Stop by' }).selectOption('matrix');
  await fill(page, 'Tolerance', '1e-7');
  await button(page, 'Simulate').click();
  const matrix = page.getByRole('table', { name: 'Z-matrix' });
  const band = page.getByRole('img', { name: 'E{#p1} with its confidence band' }).locator('canvas');
  await expect(matrix.getByRole('cell')).toHaveCount(16);
  await expectToChange(() => matrix.innerText());
  await expectToChange(() => band.evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL()));

  const before = await locate(page, 'p1');
  await drag(page, 'p1', { x: 90, y: 200 });
  await expect.poll(async () => (await locate(page, 'p1')).y).toBeLessThan(before.y - 100);
  await expect(page.getByText('Out of date')).toBeHidden();

  await button(page, 'Pause').click();
  await button(page, 'Resume').click();
  await expectToChange(() => matrix.innerText());
  await button(page, 'Cancel').click();
  await expect(page.getByText('Cancelled before it had finished')).toBeVisible();

  await fill(page, 'Tolerance', '0.02');
  await button(page, 'Simulate').click();
  await expect(page.getByText('Reached the length that the criterion chose')).toBeVisible();
  const row = page.getByRole('table', { name: 'Estimates' }).getByRole('row', { name: 'E{#p1}' });
  await expect(row).toContainText(EXACT);
  const estimate = Number(await row.getByRole('cell').nth(1).innerText());
  expect(Math.abs(estimate / Number(EXACT) - 1)).toBeLessThan(0.02);
  await expect(page.getByRole('table', { name: 'Watched markings' })).toContainText('m1: 10 p2');

  const svg = await exportAs(page, 'SVG');
  const labels = await page.evaluate((text) => {
    const drawing = new DOMParser().parseFromString(text, 'image/svg+xml');
    return [...drawing.querySelectorAll('svg text')].map((label) => label.textContent);
  }, svg.text);
  expect(labels).toEqual(expect.arrayContaining(['p1', 'p2', 't1', 't2', 't3', 't4']));

  const pnml = await exportAs(page, 'PNML');
  await newNet(page);
  await openFile(page, pnml.name, pnml.bytes);
  await expectExactMean(page);
});
