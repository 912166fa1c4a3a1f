import { expect, test, type Page } from '@playwright/test';
import { addArc, addNode, arc, click, colourAt, locate, node } from './support/canvas';
import { exportAs, netTitle, newNet, openSpn, visit } from './support/files';
import { expectLine, field, inspector, showText, textPane } from './support/inspector';

// Machine x fails at rate x and is mended at rate 1, apart from the others, so it is up with probability 1 / (1 + x).
const MACHINES = `param N = 3
colour Machine = 1..N
var x: Machine
place up: Machine = <all>
place down: Machine
transition fail: <x> up -> <x> down; rate x
transition mend: <x> down -> <x> up; rate 1`;

const panel = (page: Page) => page.getByRole('tabpanel', { name: /Play|States|Structure|Solve|Product form|Simulate/ });
const button = (page: Page, name: string) => panel(page).getByRole('button', { name, exact: true });
const row = (page: Page, table: string, name: string) =>
  page
    .getByRole('table', { name: table })
    .getByRole('row')
    .filter({ has: page.getByRole('cell', { name, exact: true }) });

async function run(page: Page, tab: string, action: string) {
  await page.getByRole('tab', { name: tab, exact: true }).click();
  await button(page, action).click();
}

test('a coloured net is drawn from an empty canvas, and solved for each colour', async ({ page }) => {
  await visit(page);
  await newNet(page);
  await addNode(page, 'Timed transition', { x: 280, y: 180 });
  await addNode(page, 'Timed transition', { x: 280, y: 420 });
  await addNode(page, 'Place', { x: 120, y: 300 });
  await field(page, 'Tokens').fill('1');
  await inspector(page).getByRole('button', { name: 'Add a colour class C = 1..3' }).click();
  await expect(node(page, 'p1')).toHaveAccessibleDescription(/C = <all>/);
  await addNode(page, 'Place', { x: 440, y: 300 });
  for (const [from, to] of [
    ['p1', 't1'],
    ['t1', 'p2'],
    ['p2', 't2'],
    ['t2', 'p1'],
  ])
    await addArc(page, from, to);
  await click(page, 'p2');
  await field(page, 'Colours').fill('C');
  await expect(arc(page, 't1', 'p2')).toHaveAccessibleDescription('<x>');
  await expect(arc(page, 'p1', 't1')).toHaveAccessibleDescription('<x>');

  await click(page, arc(page, 'p1', 't1'));
  await field(page, 'Weight').fill('<x, x>');
  await expect(field(page, 'Weight')).toHaveAccessibleDescription(/a token of C has 1 colour, and this has 2/);
  await field(page, 'Weight').fill('<y>');
  await expect(inspector(page).getByRole('button', { name: 'Add a variable y: C' })).toBeVisible();
  await field(page, 'Weight').clear();
  await field(page, 'Weight').pressSequentially('<');
  await page.getByRole('option', { name: 'x: C' }).click();
  await page.keyboard.type('>');
  await click(page, 'p1');
  await page.keyboard.type('2\n');
  await expect(field(page, 'Tokens')).toHaveText('2 <all>');
  await field(page, 'Tokens').fill('<all>');
  await click(page, 't1');
  await field(page, 'Rate').fill('x');

  await run(page, 'Solve', 'Solve');
  await expect(row(page, 'Places', 'p1')).toContainText((1 / 2 + 1 / 3 + 1 / 4).toFixed(7));
  await page.getByRole('checkbox', { name: 'Show each colour' }).check();
  await expect(row(page, 'Places', 'p1[3]')).toContainText('0.25');
  await expect(row(page, 'Transitions', 't1[x = 2]')).toContainText('0.66666667');
  const { text } = await exportAs(page, 'SVG');
  for (const part of ['C = &lt;all&gt;', '#0072b2', '#d55e00', '#009e73']) expect(text).toContain(part);
});

test('the token game shows colours, and asks for a binding', async ({ page }) => {
  await openSpn(page, MACHINES);
  await page.getByRole('tab', { name: 'Play' }).click();
  await expect(node(page, 'fail')).toHaveAccessibleDescription(/enabled/);
  await click(page, 'fail');
  await expect(page.getByRole('menuitem')).toHaveText(['x = 1', 'x = 2', 'x = 3']);
  await page.getByRole('menuitem', { name: 'x = 2' }).click();
  await expect(node(page, 'up')).toHaveAccessibleDescription(/tokens <1> \+ <3>/);
  await expect(page.getByRole('listbox', { name: 'Trace' }).getByRole('option', { selected: true })).toContainText(
    'fail[x = 2](<1> + <3>) up + <2> down',
  );
  const down = await locate(page, 'down');
  await expect.poll(() => colourAt(page, down)).toEqual([0xd5, 0x5e, 0x00]);
  await click(page, 'mend');
  await expect(node(page, 'down')).toHaveAccessibleDescription(/tokens 0/);
  await button(page, 'Fire fail[x = 3]').click();
  await expect(node(page, 'down')).toHaveAccessibleDescription(/tokens <3>/);
});

test('findings on the unfolded net land on the drawn one', async ({ page }) => {
  await openSpn(page, MACHINES);
  await run(page, 'Structure', 'Analyse');
  await expect(panel(page).getByText('Found on the unfolded net')).toBeVisible();
  const { x, y } = await locate(page, 'down');
  const { width } = await node(page, 'down').boundingBox();
  const halo = () => colourAt(page, { x: x + 0.55 * width, y: y - 0.15 * width });
  const plain = await halo();
  await panel(page)
    .getByRole('listitem')
    .filter({ hasText: /up_2.*down_2/ })
    .first()
    .hover();
  await expect.poll(halo).not.toEqual(plain);

  await run(page, 'Product form', 'Check product form');
  await expect(row(page, 'All colours together', 'down')).toContainText((1 / 2 + 2 / 3 + 3 / 4).toFixed(7));

  await page.getByRole('tab', { name: 'Simulate' }).click();
  await page.getByRole('combobox', { name: 'Estimate', exact: true }).selectOption('response');
  for (const [end, name] of Object.entries({ From: 'mend', To: 'fail' })) {
    await page.getByRole('combobox', { name: end, exact: true }).selectOption(name);
    await page.getByRole('textbox', { name: `${end} binding` }).fill('x = 2');
  }
  await page.getByRole('textbox', { name: 'Relative error (%)' }).fill('10');
  await button(page, 'Simulate').click();
  await expect(page.getByText('Reached the precision')).toBeVisible();
  const mean = page.getByRole('table', { name: 'Response times' }).getByRole('cell').nth(1);
  expect(Number(await mean.innerText())).toBeCloseTo(1 / 2, 1);

  await run(page, 'States', 'Explore');
  await panel(page).getByRole('textbox', { name: 'Condition' }).fill('#down[2] = 1 AND #up = 2');
  await button(page, 'Search').click();
  await panel(page).getByTitle('Show on the net').click();
  await expect(node(page, 'down')).toHaveAccessibleDescription(/tokens <2>/);
  await button(page, 'Play 1 firing: the condition').click();
  await expect(page.getByRole('listbox', { name: 'Trace' }).getByRole('option', { selected: true })).toContainText(
    'fail[x = 2]',
  );
});

test('the text follows the declarations, and the net unfolds unless it is too large', async ({ page }) => {
  await openSpn(page, MACHINES);
  await showText(page);
  await field(page, 'Name of the variable').fill('m');
  await expectLine(page, 'transition fail: <m> up -> <m> down; rate m');
  await expect(textPane(page)).toContainText('var m: Machine');

  await field(page, 'Value of N').fill('1000000');
  const counts = 'would unfold to 2,000,000 places, 2,000,000 transitions';
  await expect(inspector(page).getByRole('status').filter({ hasText: counts })).toBeVisible();
  await run(page, 'Solve', 'Solve');
  await expect(panel(page).getByRole('alert')).toContainText(counts);
  await expect(button(page, 'Go to simulation')).toBeHidden();
  await page.getByRole('tab', { name: 'Play' }).click();
  await expect(panel(page).getByRole('alert')).toContainText('play it with fewer colours');
  await expect(button(page, 'Show the colours')).toBeVisible();

  await field(page, 'Value of N').fill('2');
  await inspector(page).getByRole('button', { name: 'Open the unfolded net' }).click();
  await expect(netTitle(page)).toHaveValue(/unfolded$/);
  await expect(arc(page, 'fail_2', 'down_2')).toBeAttached();
});
