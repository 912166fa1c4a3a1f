import { expect, test, type Page } from '@playwright/test';
import {
  addArc,
  addNode,
  arc,
  canvas,
  click,
  colourAt,
  drag,
  dragBetween,
  drawn,
  locate,
  node,
  renameNode,
} from './support/canvas';
import { newNet, openSpn, savedNet, visit } from './support/files';

const INK = [0x1b, 0x1f, 0x27];

const press = async (page: Page, ...keys: string[]) => {
  for (const key of keys) await page.keyboard.press(key);
};
const choose = (page: Page, item: string) => page.getByRole('menuitem', { name: item, exact: true }).click();
const results = (page: Page, name: string) => page.getByRole('table', { name: 'Places' }).getByRole('row', { name });

/** Drags from the handle to the right of a node, which is `gap` from its centre. */
async function dragHandle(page: Page, name: string, gap: number, to: Parameters<typeof locate>[1]) {
  const { x, y } = await locate(page, name);
  await dragBetween(page, { x: x + gap, y }, await locate(page, to));
}

/** p1 -> t1 -> p2, in a row. */
async function drawChain(page: Page) {
  await addNode(page, 'Place', { x: 100, y: 250 });
  await dragHandle(page, 'p1', 33, { x: 250, y: 250 });
  await dragHandle(page, 't1', 23, { x: 400, y: 250 });
  await expect(arc(page, 't1', 'p2')).toBeAttached();
}

test.beforeEach(async ({ page }) => {
  await visit(page);
  await newNet(page);
});

test('an M/M/1/K queue is drawn and solved in nine actions', async ({ page }) => {
  await expect(page.getByText('Double-click here for a place')).toBeVisible();
  await addNode(page, 'Timed transition', { x: 100, y: 250 });
  await dragHandle(page, 't1', 23, { x: 250, y: 250 });
  await dragHandle(page, 'p1', 33, { x: 400, y: 250 });
  await page.keyboard.type('2');
  await click(page, 'p1');
  await page.getByRole('textbox', { name: 'Capacity' }).click();
  await page.keyboard.type('3');
  await page.getByRole('tab', { name: 'Solve' }).click();
  await page.getByRole('button', { name: 'Solve', exact: true }).click();
  // At load 1/2 the probabilities are 8, 4, 2 and 1 fifteenths, so the mean is 11/15.
  await expect(results(page, 'p1')).toContainText('0.733333');
});

test('a net is drawn and solved with the keyboard alone', async ({ page }) => {
  await press(page, 'p', 'Enter', '2', 'Enter', 'Escape', 'Shift+T', '3', 'Enter', 'Shift+P', 'Shift+T');
  await press(page, 'c', 'j', 'Enter');
  await expect(arc(page, 't2', 'p1')).toHaveAccessibleDescription('selected');
  await press(page, 'Escape', 'j', 'F2');
  await page.keyboard.type('idle\n');
  await expect(node(page, 'idle')).toHaveAccessibleDescription('tokens 2, selected');
  await press(page, 'Control+ArrowRight');
  await expect(node(page, 't1')).toHaveAccessibleDescription('rate 3, selected');
  await expect(canvas(page)).toHaveAttribute('aria-activedescendant', await node(page, 't1').getAttribute('id'));
  await expect(drawn(page, /^arc/)).toHaveCount(4);

  await press(page, 'Control+k');
  await expect(page.getByRole('dialog').getByRole('combobox')).toBeFocused();
  await page.keyboard.type('the Solve tab\n');
  const solve = page.getByRole('button', { name: 'Solve', exact: true });
  await expect(solve).toBeVisible();
  await expect(async () => {
    await press(page, 'Tab');
    expect(await solve.evaluate((button) => button === document.activeElement)).toBe(true);
  }).toPass({ intervals: [0] });
  await press(page, 'Enter');
  // Two tokens circle at rates 3 and 1, so 2, 1 and 0 of them are idle with odds 1 : 3 : 9. The mean is 5/13.
  await expect(results(page, 'idle')).toContainText('0.384615');
});

test('draws each kind of node and arc, and refuses an illegal one', async ({ page }) => {
  await drawChain(page);
  await press(page, 'i');
  await click(page, { x: 250, y: 400 });
  await addArc(page, 'p1', 't2', 'Inhibitor arc');
  await page.keyboard.type('12\n');
  await addArc(page, 'p2', 't2', 'Reset arc');
  await addArc(page, 'p2', 't1', 'Read arc');
  await addArc(page, 'p1', 'p2');
  await expect(page.getByText('An arc joins a place and a transition.')).toBeVisible();
  await press(page, 'n');
  await click(page, { x: 100, y: 480 });
  await page.keyboard.type('first\nsecond');
  await press(page, 'Escape');
  await expect(drawn(page, 'note')).toHaveAccessibleDescription('first, second, selected');

  const { arcs } = await savedNet(page);
  const expected = ['input 1', 'output 1', 'inhibitor 12', 'reset 1', 'read 1'];
  expect(arcs.map(({ kind, weight }) => `${kind} ${weight}`)).toEqual(expected);
  const bar = await locate(page, 't2');
  expect(await colourAt(page, bar)).toEqual(INK);
  await click(page, 't2');
  await press(page, 'Delete');
  await expect(drawn(page, /arc from/)).toHaveCount(3);
  await expect.poll(() => colourAt(page, bar)).not.toEqual(INK);
  await press(page, 'Control+z');
  await expect(drawn(page, /arc from/)).toHaveCount(5);
  await expect.poll(() => colourAt(page, bar)).toEqual(INK);
});

test('selects, moves, aligns, rotates and bends', async ({ page }) => {
  await drawChain(page);
  await drag(page, 't1', { x: 183, y: 331 });
  await press(page, 'r', 'ArrowDown');
  await expect.poll(async () => (await node(page, 't1').boundingBox()).width).toBeGreaterThan(36);
  await drag(page, { x: 40, y: 150 }, { x: 500, y: 450 });
  await click(page, 'p1', { button: 'right' });
  await choose(page, 'Align and distribute');
  await choose(page, 'Distribute horizontally');
  const [left, right] = [await locate(page, 'p1'), await locate(page, 'p2')];
  await expect.poll(async () => (await locate(page, 't1')).x).toBe((left.x + right.x) / 2);
  await press(page, 'Alt+w');
  await expect.poll(async () => (await locate(page, 't1')).y).toBe(left.y);

  await press(page, 'Escape');
  await drag(page, arc(page, 'p1', 't1'), { x: 180, y: 170 });
  await press(page, 'u');
  await dragBetween(page, { x: right.x, y: right.y + 31 }, { x: right.x + 50, y: right.y + 31 });
  const [{ arcs, nodes }] = (await savedNet(page)).pages;
  expect(Object.values(arcs)).toEqual([{ bends: [expect.anything()], curved: true }]);
  expect(Object.values(nodes).map(({ label }) => label)).toEqual([undefined, undefined, { x: 50, y: 0 }]);
});

test('renaming rewrites expressions, and deleting shows what it breaks', async ({ page }) => {
  await openSpn(page, 'place a = 1\nplace b\ntransition t: a -> ; rate 1 + #b');
  await renameNode(page, 'b', 'a');
  await expect(page.getByRole('alert').filter({ hasText: 'already a place named a' })).toBeVisible();
  await press(page, 'Escape');
  await renameNode(page, 'b', 'spare');
  await expect(node(page, 't')).toHaveAccessibleDescription('rate 1 + #spare');
  await press(page, 'Delete');
  await expect(page.getByText('still used by transition t')).toBeVisible();
  const { x, y } = await locate(page, 't');
  await page.mouse.move(x, y);
  await expect(page.getByRole('tooltip')).toContainText('spare');
});

test('copies, cuts and duplicates, also into another tab', async ({ page, context }) => {
  await drawChain(page);
  await press(page, 'Control+a', 'Control+d');
  await expect(arc(page, 'p3', 't2')).toBeAttached();
  await press(page, 'Control+x');
  await expect(node(page, 'p3')).toHaveCount(0);
  const other = await context.newPage();
  await visit(other);
  await newNet(other);
  await click(other, { x: 50, y: 200 });
  await press(other, 'Control+v', 'Control+v');
  await expect(drawn(other, /^arc/)).toHaveCount(4);
  expect(await locate(other, 'p3')).not.toEqual(await locate(other, 'p5'));
});

test('pages share a place', async ({ page }) => {
  await drawChain(page);
  await click(page, 'p2', { button: 'right' });
  await choose(page, 'Pages');
  await choose(page, 'Share the place with a new page');
  await expect(node(page, 'p1')).toHaveCount(0);
  await press(page, 'Shift+T');
  const tabs = page.getByRole('navigation', { name: 'Pages' });
  await tabs.getByRole('button', { name: 'More about this page' }).click();
  await choose(page, 'Rename this page');
  await expect(tabs.getByRole('textbox')).toBeFocused();
  await page.keyboard.type('Repair\n');
  const net = await savedNet(page);
  expect([net.places.length, net.pages.map(({ name }) => name)]).toEqual([2, ['Main', 'Repair']]);

  await press(page, 'Control+k');
  await page.getByRole('dialog').getByRole('combobox').fill('p1');
  await press(page, 'Enter');
  await expect(node(page, 'p1')).toHaveAccessibleDescription(/selected/);
  await tabs.getByRole('button', { name: 'Repair' }).click();
  await tabs.getByRole('button', { name: 'More about this page' }).click();
  await choose(page, 'Delete this page');
  await expect(arc(page, 't1', 'p2')).toBeAttached();
  expect((await savedNet(page)).transitions).toHaveLength(1);
});

test('pans and zooms, and finds the way back', async ({ page }) => {
  await drawChain(page);
  const start = await locate(page, 'p1');
  await page.mouse.move(start.x, start.y);
  await page.keyboard.down('Control');
  await page.mouse.wheel(0, -100);
  await page.keyboard.up('Control');
  await expect(page.getByRole('group', { name: 'Zoom' })).toContainText('127%');
  expect((await locate(page, 'p1')).x).toBeCloseTo(start.x, 0);
  await page.mouse.wheel(0, 900);
  await expect.poll(async () => (await locate(page, 'p1')).y).toBeCloseTo(start.y - 900, 0);

  await page.getByRole('img', { name: 'Minimap' }).click();
  await expect(node(page, 't1')).toBeInViewport();
  await page.keyboard.down('Space');
  await drag(page, 't1', { x: 540, y: 300 });
  await page.keyboard.up('Space');
  await expect(node(page, 'p2')).not.toBeInViewport();
  await press(page, 'f');
  await expect(node(page, 'p2')).toBeInViewport();
  await expect(page.getByRole('img', { name: 'Minimap' })).toHaveCount(0);
});

test.describe('on a tablet', () => {
  test.use({ viewport: { width: 820, height: 1180 }, hasTouch: true });

  test('fingers draw, pinch and open the menu', async ({ page, context }) => {
    const session = await context.newCDPSession(page);
    const touch = (type, ...touchPoints) => session.send('Input.dispatchTouchEvent', { type, touchPoints });
    const swipe = async (from, to) => {
      await touch('touchStart', ...from);
      await touch('touchMove', ...to);
      await touch('touchEnd');
    };
    const { x, y } = await locate(page, { x: 150, y: 300 });
    await page.getByRole('button', { name: 'Place', exact: true }).first().tap();
    await page.touchscreen.tap(x, y);
    await swipe([{ x: x + 35, y }], [{ x: x + 200, y }]);
    await expect(arc(page, 'p1', 't1')).toBeAttached();

    await swipe(
      [
        { x, y: y - 50 },
        { x, y: y + 50 },
      ],
      [
        { x, y: y - 100 },
        { x, y: y + 100 },
      ],
    );
    await expect(page.getByRole('group', { name: 'Zoom' })).toContainText('200%');
    await expect(drawn(page, /^place/)).toHaveCount(1);

    await touch('touchStart', await locate(page, 'p1'));
    await expect(page.getByRole('menu')).toBeVisible();
    await touch('touchEnd');
    await page.getByRole('menuitem', { name: 'Delete' }).tap();
    await expect(node(page, 'p1')).toHaveCount(0);
  });
});
