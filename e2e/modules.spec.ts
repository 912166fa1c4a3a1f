import { expect, test, type Page } from '@playwright/test';
import { canvas, click, drag, dragBetween, drawn, locate, node } from './support/canvas';
import { exportAs, newNet, openExample, openSpn, savedNet, started, visit } from './support/files';
import { choice, field, inspector } from './support/inspector';

const box = (page: Page, name: string) => drawn(page, `instance ${name}`);
const path = (page: Page) => page.getByRole('navigation', { name: 'Open modules' });
const tab = (page: Page, name: string) => page.getByRole('tab', { name, exact: true }).click();

test('the token game and the results show inside a row, for a member and in total', async ({ page }) => {
  await visit(page);
  await openExample(page, 'Forty servers, two crews');
  await expect(box(page, 'web')).toHaveAccessibleDescription(/Server × 40, crew/);
  await click(page, box(page, 'web'));
  await tab(page, 'Play');
  await expect(box(page, 'web')).toHaveAccessibleDescription(/enabled/);
  await click(page, box(page, 'web'), { clickCount: 2 });
  await expect(node(page, 'up')).toHaveAccessibleDescription(/tokens 40/);
  // The forty ports are one place.
  await expect(node(page, 'crew')).toHaveAccessibleDescription(/tokens 2,/);
  await click(page, 'fail');
  await page.getByRole('menuitem', { name: 'web[7].fail' }).click();
  await expect(node(page, 'up')).toHaveAccessibleDescription(/tokens 39/);
  const member = path(page).getByRole('combobox', { name: 'Member of web' });
  await member.selectOption('web[7]');
  await expect(node(page, 'start')).toHaveAccessibleDescription(/enabled/);
  await click(page, 'start');
  await expect(node(page, 'mending')).toHaveAccessibleDescription(/tokens 1/);
  await expect(node(page, 'crew')).toHaveAccessibleDescription(/tokens 1,/);
  await member.selectOption('web[8]');
  await expect(node(page, 'mending')).toHaveAccessibleDescription(/tokens 0/);

  // The M/M/2 queue with 40 sources and a load of 8/500 each has 39.3 of them up.
  await tab(page, 'Solve');
  await page.getByRole('button', { name: 'Solve', exact: true }).click();
  await expect(node(page, 'up')).toHaveAccessibleDescription(/result 0.983/);
  await member.selectOption('Totals of all 40');
  await expect(node(page, 'up')).toHaveAccessibleDescription(/result Σ 39.3/);
  expect((await exportAs(page, 'SVG')).text).not.toContain('>crews<');
  await path(page).getByRole('button', { name: 'Net' }).click();
  expect((await exportAs(page, 'SVG')).text).toMatch(/Server × 40.*module Server.*mending/s);
});

test('a module is made, bound, edited, undone, copied and kept', async ({ page }) => {
  await openSpn(
    page,
    'place q = 1\nplace done\nplace spare\ntransition work: q -> done; rate 2\ntransition back: done -> q\nmeasure x = X{work}',
  );
  await click(page, 'work');
  await page.keyboard.press('Control+g');
  await field(page, 'Name').fill('stage');
  await expect(choice(page, 'Port q')).toHaveValue(/./);

  await click(page, drawn(page, 'instance stage, port done'));
  await page.keyboard.press('Delete');
  await expect(drawn(page, 'instance stage, port done')).toHaveCount(0);
  await page.getByRole('button', { name: 'Arc', exact: true }).click();
  const frame = await box(page, 'stage').boundingBox();
  await dragBetween(page, await locate(page, 'spare'), { x: frame.x + frame.width / 2, y: frame.y + 8 });
  await page.keyboard.press('v');
  await expect(choice(page, 'Port done').locator(':checked')).toHaveText('spare');

  await click(page, box(page, 'stage'), { clickCount: 2 });
  await click(page, 'work');
  await field(page, 'Name').fill('serve');
  await field(page, 'Rate').fill('mu');
  await path(page).getByRole('button', { name: 'Net' }).click();
  await inspector(page).getByRole('list', { name: 'Problems' }).getByRole('button').click();
  await expect(field(page, 'Rate')).toBeFocused();
  await path(page).getByRole('button', { name: 'Net' }).click();
  await page.keyboard.press('Control+z');
  await expect(node(page, 'serve')).toHaveAccessibleDescription(/rate 2/);
  await path(page).getByRole('button', { name: 'Net' }).click();

  await page.keyboard.press('Control+d');
  await drag(page, box(page, 'stage2'), { x: 120, y: 520 });
  await page.keyboard.type('3');
  await page.keyboard.press('Enter');
  await expect(box(page, 'stage2')).toHaveAccessibleDescription(/Module1 × 3/);
  await click(page, box(page, 'stage2'), { clickCount: 2 });
  await click(page, 'q');
  const port = inspector(page).getByRole('checkbox', { name: 'Port' });
  await port.uncheck();
  await expect(page.getByText('went too: port q of instance stage')).toBeVisible();
  await port.check();
  await page.reload();
  await started(page);
  await expect(path(page)).toContainText('stage2');
  const net = await savedNet(page);
  expect(net.bindings.map((each) => each.port)).toEqual(['q', 'done']);
  expect([net.modules.length, net.instances.length, net.measures[0].expression]).toEqual([1, 2, 'X{stage.serve}']);
});

test('a ready-made module is inserted, and its result is a parameter that the game can use', async ({ page }) => {
  await visit(page);
  await newNet(page);
  await canvas(page).focus();
  await page.keyboard.press('b');
  await page.getByRole('dialog').getByRole('button', { name: 'Insert' }).click();
  await inspector(page).getByRole('button', { name: 'Whole net' }).click();
  await inspector(page).getByRole('button', { name: 'Result' }).click();
  await page.getByRole('menuitem', { name: 'availability' }).click();
  await expect(field(page, 'Value of availability')).toBeVisible();
  await tab(page, 'Play');
  await expect(drawn(page, /^instance \w+$/)).toHaveAccessibleDescription(/enabled/);
});
