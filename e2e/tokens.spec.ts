import { expect, test } from '@playwright/test';
import { arc, click, node } from './support/canvas';
import { catchDownload, exportAs, openSpn } from './support/files';
import { choice, expectLine, field, inspector, showText, textPane } from './support/inspector';
import { button, choose, drawNet, numbersIn, showTab, type } from './support/study';

test('an M/M/3 queue gets its 99th percentile without the text pane', async ({ page }) => {
  await drawNet(
    page,
    [
      ['Timed transition', 'arrive', 70, 300],
      ['Place', 'q', 280, 300],
      ['Timed transition', 'serve', 450, 300],
    ],
    ['arrive q serve'],
  );
  await click(page, 'q');
  await choose(page, 'Record', 'A new record');
  await expect(arc(page, 'arrive', 'q')).toHaveAccessibleDescription('<Job(born: now)>');
  await expect(arc(page, 'q', 'serve')).toHaveAccessibleDescription('<j>');
  await click(page, 'arrive');
  await field(page, 'Rate').fill('1.5');
  await click(page, 'serve');
  await field(page, 'Servers').fill('3');
  await button(page, 'Add a measure').click();
  await page.getByRole('button', { name: 'Percentile of a token’s time' }).click();
  await expect(inspector(page).getByRole('status')).toContainText('Q{0.99, now - j.born AT serve}');
  await button(page, 'Add the measure').click();

  await showTab(page, 'Solve');
  await button(page, 'Solve').click();
  await expect(page.getByText('cannot see their fields')).toBeVisible();
  await button(page, 'Go to simulation').click();
  await type(page, 'Relative error (%)', '3');
  await page.getByRole('tabpanel', { name: 'Simulate' }).getByRole('button', { name: 'Simulate', exact: true }).click();
  await expect(page.getByText('Reached the precision')).toBeVisible({ timeout: 60_000 });
  // Erlang's C is 9/38, so the tail is (1 + 2C) exp(-t) - 2C exp(-1.5t), which is 0.01 at 4.966.
  const [estimate] = await numbersIn(page, 'Estimates', /percentile_serve/);
  expect(Math.abs(estimate / 4.966 - 1)).toBeLessThan(0.06);
});

test('fields, an order and tokens are made in forms, with a mistake at its field', async ({ page }) => {
  await openSpn(page, 'place q\ntransition arrive: -> q; rate 0.5\ntransition serve: q -> ; delay det(1)');
  await click(page, 'q');
  await choose(page, 'Record', 'A new record');
  await button(page, 'Add a field').click();
  await expect(field(page, 'Name of the field').last()).toBeFocused();
  await page.keyboard.type('kind');
  await choose(page, 'Type of kind', 'A new colour class');
  await choose(page, 'Order', 'By fields, the least first');
  await button(page, 'Add a token').click();
  await field(page, 'How many').fill('2');
  await field(page, 'kind: Kind').fill('low');

  await click(page, arc(page, 'arrive', 'q'));
  await field(page, 'kind: Kind').click();
  await page.keyboard.type('if(dr');
  await page.getByRole('option', { name: 'draw(…)' }).click();
  await page.getByRole('option', { name: /^uniform/ }).click();
  await page.keyboard.type('0, 1');
  await page.keyboard.press('End');
  await page.keyboard.type(' < 0.3, high, low)');
  await field(page, 'born: real').fill('high');
  await expect(field(page, 'born: real')).toHaveAttribute('aria-invalid', 'true');
  await expect(field(page, 'kind: Kind')).toHaveAttribute('aria-invalid', 'false');
  await page.keyboard.press('ControlOrMeta+Z');
  await expect(field(page, 'born: real')).toHaveText('now');

  await click(page, 'serve');
  await inspector(page).getByRole('checkbox', { name: 'Preempts' }).check();
  await click(page, 'q');
  await field(page, 'Name of the field').last().fill('grade');
  await expect(choice(page, 'Order')).toHaveValue('by');
  await button(page, 'Whole net').click();
  await showText(page);
  await expectLine(page, 'place q: Job = 2 <Job(grade: low)>; order by grade');
  await expect(textPane(page)).toContainText('<Job(born: now, grade: if(draw(uniform(0, 1)) < 0.3, high, low))>');
  expect((await exportAs(page, 'SVG')).text).toMatch(/grade: if\(draw\(unifor…[^]*order by grade/);

  await showTab(page, 'Solve');
  await page.getByRole('tabpanel', { name: 'Solve' }).getByRole('button', { name: 'Solve', exact: true }).click();
  await expect(button(page, 'Go to simulation')).toBeVisible();
});

const LINE = `colour Kind = {gold, basic}
record Job = {kind: Kind, size: real}
var j: Job
place first: Job = <Job(kind: basic, size: 4)> + <Job(kind: gold, size: 1)> + <Job(kind: basic, size: 2)>; order by kind
place second: Job
transition cut: <j> first -> <j with size: 2 * j.size> second; delay det(j.size)
transition pack: <j> second -> ; delay det(j.size)`;

test('a token is picked, followed and written to an event log', async ({ page }) => {
  await openSpn(page, LINE);
  await showTab(page, 'Play');
  const queue = (place: string) => page.getByRole('listbox', { name: `Queue of ${place}` }).getByRole('option');
  const followed = page.getByRole('group', { name: 'Followed token' });
  await expect(queue('first')).toHaveText(['1.2gold1cut in 1', '2.1basic4', '3.3basic2']);
  await queue('first').last().click();
  await expect(followed).toContainText('In first since time 0');

  // Tokens 2 and 1 are cut first, until time 5, and token 1 is then packed until 13.
  await button(page, 'Next move').click();
  await expect(followed).toContainText('In second since time 7, with kind: basic, size: 4');
  await expect(queue('second')).toHaveText(['1.1basic8pack in 6', '2.3basic4']);
  await expect(node(page, 'second')).toHaveAccessibleDescription(/token 3/);
  await click(page, 'pack');
  await page.getByRole('menuitem', { name: 'j = token 3 (kind: basic, size: 4)' }).click();
  await expect(followed).toContainText('It left by pack in step 5');
  await button(page, 'Back').click();
  await expect(followed).toContainText('In second');

  await choose(page, 'Model time is in', 'Minutes');
  const { text } = await catchDownload(page, () => button(page, 'Save the event log as CSV').click());
  expect(text.split('\r\n').slice(0, 3)).toEqual([
    'case,activity,time,timestamp,kind,size',
    '2,cut,1,1970-01-01T00:01:00.000Z,gold,2',
    '2,pack,3,1970-01-01T00:03:00.000Z,gold,2',
  ]);
});
