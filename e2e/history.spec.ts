import { expect, test, type Page } from '@playwright/test';
import { click, node, renameNode, tool } from './support/canvas';
import {
  catchDownload,
  chooseFromMenu,
  netTitle,
  newNet,
  openSpn,
  savedNet,
  saveState,
  started,
  visit,
} from './support/files';
import { expectLine, expectLines, field, inspector, runCommand, showText, textPane } from './support/inspector';

const LINES = [
  'param K = 3',
  'place jobs; capacity K',
  'transition arrive: -> jobs; rate 1',
  'transition serve: jobs -> ; rate 2',
  'measure mean = E{#jobs}',
];
const DRAWING = 'draw transition arrive at (0, 0)\ndraw place jobs at (130, 40)\ndraw transition serve at (260, 0)';
const BROKEN = 'transition lose: jobs -> ; rate 2 *';

const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });
const press = (page: Page, key: string) => page.keyboard.press(`ControlOrMeta+${key}`);
const serving = (rate: string) => `transition serve: jobs -> ; rate ${rate}`;

async function typeAtEndOf(page: Page, line: string, keys: string) {
  await textPane(page).getByText(line).click();
  await page.keyboard.press('End');
  for (const key of keys) await (key === '\b' ? page.keyboard.press('Backspace') : page.keyboard.type(key));
}

async function typeMistake(page: Page) {
  await textPane(page).press('ControlOrMeta+End');
  await page.keyboard.insertText(BROKEN);
  await expect(saveState(page)).toHaveText('Text not applied');
}

test.describe(() => {
  test.beforeEach(async ({ page }) => {
    await openSpn(page, [...LINES, DRAWING].join('\n'));
    await showText(page);
  });

  test('undo in the text or in a field takes back the last edit, wherever it was made', async ({ page }) => {
    await typeAtEndOf(page, 'transition serve', '\b5');
    await click(page, 'serve');
    await page.keyboard.type('4\n');
    await expectLine(page, serving('4'));
    await textPane(page).click();
    await press(page, 'z');
    await expectLine(page, serving('5'));
    await press(page, 'z');
    await expectLines(page, LINES);

    await click(page, 'serve');
    await field(page, 'Rate').click();
    await expect(inspector(page).locator('.cm-content').first()).toBeVisible();
    await field(page, 'Rate').fill('5');
    await button(page, 'Undo').click();
    await field(page, 'Rate').press('ControlOrMeta+z');
    await expect(field(page, 'Rate')).toHaveText('2');
    await press(page, 'y');
    await expect(field(page, 'Rate')).toHaveText('5');
  });

  test('cutting all the text is undone with the drawing', async ({ page }) => {
    const before = await savedNet(page);
    await textPane(page).press('ControlOrMeta+a');
    await press(page, 'x');
    await expect(node(page, 'jobs')).toHaveCount(0);
    await page.getByRole('application').click({ position: { x: 20, y: 150 } });
    await textPane(page).press('ControlOrMeta+z');
    expect(await savedNet(page)).toEqual(before);
  });

  test('a rename that was begun in the text is finished on the canvas', async ({ page }) => {
    await textPane(page).fill(LINES.with(1, 'place queue; capacity K').join('\n'));
    await renameNode(page, 'jobs', 'queue');
    await expectLines(
      page,
      LINES.map((line) => line.replace('jobs', 'queue')),
    );
    await expect(saveState(page)).toHaveText('Saved');
  });

  test('a line with a mistake outlasts the canvas, another tab, another net and a reload', async ({
    page,
    context,
  }) => {
    const other = await context.newPage();
    await visit(other);
    await typeMistake(page);
    await click(page, 'serve');
    await page.keyboard.type('4\n');
    await expect(node(other, 'serve')).toHaveAccessibleDescription(/4/);
    await renameNode(other, 'jobs', 'queue');
    const lines = [...LINES.with(3, serving('4')), BROKEN].map((line) => line.replace('jobs', 'queue'));
    await expectLines(page, lines);
    await other.close();

    await newNet(page);
    await expect(saveState(page)).toHaveText('Saved');
    await chooseFromMenu(page, 'File', 'My nets');
    await page.getByRole('dialog').getByText('net', { exact: true }).click();
    await expectLines(page, lines);
    await typeAtEndOf(page, 'transition lose', ' (');
    await page.reload();
    await expectLines(page, lines.with(5, `${lines[5]} (`));
    await expect(saveState(page)).toHaveText('Text not applied');

    await typeAtEndOf(page, 'transition lose', '3)');
    await expect(node(page, 'lose')).toBeAttached();
    await expect(saveState(page)).toHaveText('Saved');
    expect(await page.evaluate(() => Object.keys(localStorage).join())).not.toContain('draft');
  });

  test('no job answers for the old net while the text has changes', async ({ page }) => {
    await typeMistake(page);
    for (const [tab, action] of [
      ['Simulate', 'Simulate'],
      ['Experiments', 'Run'],
      ['Play', undefined],
      ['Solve', 'Solve'],
    ]) {
      await page.getByRole('tab', { name: tab }).click();
      await expect(page.getByRole('tabpanel', { name: tab })).toContainText('The text is not applied');
      if (action) await expect(button(page, action)).toBeDisabled();
    }
    await chooseFromMenu(page, 'File', 'Save as JSON');
    await expect(page.getByText('the file lacks the text’s last changes')).toBeVisible();
    await button(page, 'Dismiss').click();
    await button(page, 'Back to the net’s text').click();
    // Solve is pressed before the pause in typing. At load 1 the four markings are equally likely.
    await typeAtEndOf(page, 'transition serve', '\b1');
    await button(page, 'Solve').click();
    await expect(
      page.getByRole('tabpanel', { name: 'Solve' }).getByRole('row', { name: /^mean/ }).first(),
    ).toContainText('1.5');
  });

  test('a number that is typed on a node goes into a field, and Enter sets it', async ({ page }) => {
    await click(page, 'serve');
    for (const [keys, rate] of [
      ['1e-3', '1e-3'],
      ['0,5', '0.5'],
      ['1/K', '1/K'],
    ]) {
      await page.keyboard.type(`${keys}\n`);
      await expectLine(page, serving(rate));
    }
    await page.keyboard.type('0.');
    await page.waitForTimeout(1500);
    await page.keyboard.type('25\n');
    await expectLine(page, serving('0.25'));
    await page.keyboard.type('1,500\n');
    await expect(page.getByRole('alert')).toContainText('thousands');
    await page.keyboard.press('Escape');
    await page.keyboard.type('-7\n');
    await expect(page.getByRole('alert')).toContainText('-7');
    await page.keyboard.press('Escape');

    await click(page, 'jobs');
    await page.keyboard.type('2.5\n');
    await expect(page.getByRole('alert')).toContainText('whole number');
    for (let times = 0; times < 5; times++) await page.keyboard.press('Backspace');
    await page.keyboard.type('1\n');
    await expectLines(page, LINES.with(1, 'place jobs = 1; capacity K').with(3, serving('0.25')));
  });

  test('a note that is still being typed is in a saved file, and outlasts a reload', async ({ page }) => {
    const write = async (x: number, text: string) => {
      await tool(page, 'Note').click();
      await click(page, { x, y: 110 });
      await page.getByRole('textbox', { name: 'Text of the note' }).fill(text);
    };
    await write(30, 'One');
    expect((await catchDownload(page, () => press(page, 's'))).text).toContain('"One"');
    await write(350, 'Two');
    await page.reload();
    await started(page);
    expect((await savedNet(page)).pages[0].notes.map(({ text }) => text)).toEqual(['One', 'Two']);
  });

  test('a double click on a menu item does not reach the canvas under it', async ({ page }) => {
    await tool(page, 'Place').click();
    await button(page, 'File').click();
    const twice = () => page.getByRole('menuitem', { name: 'Save as JSON' }).dblclick({ delay: 30 });
    await catchDownload(page, twice);
    expect((await savedNet(page)).places).toHaveLength(1);
  });

  test('a fact that uses a node is shown in the text', async ({ page }) => {
    await textPane(page).fill(['fact X{serve} <= 2', 'fact #jobs <= 3', ...LINES].join('\n'));
    await button(page, 'Close the text').click();
    await click(page, 'jobs');
    await button(page, 'fact #jobs <= 3').click();
    await expect(textPane(page)).toBeFocused();
    await expect(textPane(page).locator('.cm-activeLine')).toHaveText('fact #jobs <= 3');
  });

  test('comments are shown and edited in the inspector, and outlast a reload', async ({ page }) => {
    const commented = ['// A queue', '// Agreed', `${LINES[0]} // with operations`, ...LINES.slice(1), '// The end'];
    await textPane(page).fill(commented.toSpliced(1, 0, '').join('\n'));
    await expect(field(page, 'Comment on K')).toHaveValue('Agreed\nwith operations');
    await field(page, 'Comment on K').fill('Agreed\nin May');
    await button(page, 'Add a comment to mean').click();
    await page.keyboard.type('Jobs\nin all');
    await click(page, 'jobs');
    await field(page, 'Comment').fill('Waiting');
    await page.reload();
    await started(page);
    await showText(page);
    const [K, jobs, arrive, serve, mean] = LINES;
    await expectLines(page, [
      ...['// A queue', '// Agreed', `${K} // in May`, '// Waiting', jobs],
      ...[arrive, serve, '// Jobs', '// in all', mean, '// The end'],
    ]);
  });
});

test('the comment above a file’s title is shown and edited', async ({ page }) => {
  await openSpn(page, '// From report 17\ntitle "Study"\nplace p');
  await expect(field(page, 'Comment on the title')).toHaveValue('From report 17');
  await field(page, 'Comment on the title').fill('From report 18');
  expect((await savedNet(page)).comments).toEqual({ title: { above: 'From report 18' } });
});

test('a page with a shared place is cut and pasted back, and deleted with a word and a way back', async ({ page }) => {
  const pages = 'page "In"\ndraw transition arrive at (0, 0)\ndraw place jobs at (130, 0)\npage "Out"';
  await openSpn(page, [...LINES, pages, 'draw place jobs at (0, 0)\ndraw transition serve at (130, 0)'].join('\n'));
  await showText(page);
  await click(page, 'jobs');
  await press(page, 'a');
  await press(page, 'x');
  await expect(node(page, 'arrive')).toHaveCount(0);
  await press(page, 'v');
  const pasted = [LINES[0], LINES[1], LINES[3], LINES[2], LINES[4]];
  await expectLines(page, pasted);

  await runCommand(page, 'Delete this page');
  await expect(page.getByText('Deleted the page “In”, with 1 node.')).toBeVisible();
  await page.locator('.toast').getByRole('button', { name: 'Undo' }).click();
  await expectLines(page, pasted);
});

test('a double click on a bin deletes one thing, and opening a net keeps the way back', async ({ page }) => {
  const twice = (name: string) => button(page, name).dblclick({ delay: 120 });
  for (const title of ['One', 'Two', 'Three']) {
    const measures = ['m', 'n', 'o'].map((name) => `measure ${name} = 1\nparam k${name} = 1`);
    await openSpn(page, [`title "${title}"`, 'transition t: -> [0.5] | [0.25] | [0.25]', ...measures].join('\n'));
  }
  await twice('Delete parameter km');
  await twice('Delete measure m');
  await click(page, 't');
  await twice('Delete bag 1 with its arcs');
  const { parameters, measures, transitions } = await savedNet(page);
  expect([parameters.length, measures.length, transitions[0].shares.length]).toEqual([2, 2, 2]);

  const listed = page.getByRole('dialog').getByRole('listitem').locator('strong');
  await chooseFromMenu(page, 'File', 'My nets');
  await twice('Delete Two');
  await expect(listed).toHaveText(['Three', 'One']);
  await listed.last().click();
  await expect(netTitle(page)).toHaveValue('One');
  await page.locator('.toast').getByRole('button', { name: 'Undo' }).click();
  await chooseFromMenu(page, 'File', 'My nets');
  await expect(listed).toHaveText(['Three', 'Two', 'One']);
});
