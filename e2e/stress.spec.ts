import { expect, test, type Page, type Worker } from '@playwright/test';
import { setTimeout as delay } from 'node:timers/promises';
import { node } from './support/canvas';
import { catchDownload, netTitle, newNet, openSpn, saveState, started, visit } from './support/files';
import { inspector, runCommand, showText, textPane } from './support/inspector';

const CYCLE = `param N = 2
place a = N
place b
transition t: a -> b; rate 1
transition u: b -> a; rate 2
measure busy = P{#b > 0}`;
// A guard hides the growth from every proof, so no search and no simulation of it ends soon.
const ENDLESS = `param N = 1
place a = N
place b
transition t: -> a; when #a <= #b * #b
transition u: -> b; when #a > #b * #b
measure size = E{#a}`;

const ACTIONS = {
  Simulate: 'Simulate',
  Solve: 'Solve',
  States: 'Explore',
  Structure: 'Analyse',
  'Product form': 'Check product form',
  Experiments: 'Run',
  Bounds: 'Find bounds',
};

const WORKER = /\/worker[^/]*\.js$/;

const panel = (page: Page) => page.getByRole('tabpanel');
const button = (page: Page, name: string) => panel(page).getByRole('button', { name, exact: true }).first();
const turnTo = (page: Page, name: string) => page.getByRole('tab', { name, exact: true }).click();
const setN = (page: Page, value: string) => inspector(page).getByRole('textbox', { name: 'Value of N' }).fill(value);
const undo = (page: Page) => page.getByRole('button', { name: 'Undo', exact: true }).click();
const outOfDate = (page: Page) => panel(page).getByText('Out of date');
/** Each worker holds a lock from its first statement to its end. */
const runningWorkers = (page: Page) =>
  page.evaluate(async () => (await navigator.locks.query()).held.filter(({ name }) => name.includes('worker')).length);

/**
 * Playwright may go on listing a helper whose parent ended before it could start. A live worker either answers, or is
 * busy and holds its lock.
 */
async function noWorkers(page: Page) {
  const answers = (worker: Worker) =>
    Promise.race([worker.evaluate(() => true).catch(() => false), delay(2000, false)]);
  const anyLive = async () =>
    (await Promise.all(page.workers().map(answers))).includes(true) || (await runningWorkers(page)) > 0;
  await expect.poll(anyLive).toBe(false);
}

async function start(page: Page, tab: keyof typeof ACTIONS) {
  await turnTo(page, tab);
  await button(page, ACTIONS[tab]).click();
  await expect(button(page, 'Cancel')).toBeVisible();
}

/** Keeps new workers from loading, so that even the quickest job is under way until the returned function is called. */
async function holdWorkers(page: Page) {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  await page.route(WORKER, (route) => released.then(() => route.continue()));
  return release;
}

const choose = (page: Page, name: string, option: string) =>
  panel(page).getByRole('combobox', { name, exact: true }).selectOption(option);

async function startAll(page: Page) {
  for (const tab of Object.keys(ACTIONS)) await start(page, tab);
}

test('a result of any job is out of date after an edit made while it ran, and current after undo', async ({ page }) => {
  await openSpn(page, CYCLE);
  const release = await holdWorkers(page);
  await startAll(page);
  // The first edit is undone while the jobs run, and the second when they have ended.
  await setN(page, '4');
  await expect(outOfDate(page)).toBeVisible();
  await undo(page);
  await expect(outOfDate(page)).toBeHidden();
  await expect(button(page, 'Cancel')).toBeVisible();
  await setN(page, '3');
  release();
  for (const [tab, action] of Object.entries(ACTIONS)) {
    await turnTo(page, tab);
    await expect(button(page, action)).toBeEnabled();
    await expect(outOfDate(page)).toBeVisible();
  }

  await turnTo(page, 'Solve');
  await page.locator('summary', { hasText: 'Markings by probability' }).click();
  await page.getByRole('option', { name: '2 b' }).click();
  await expect(node(page, 'b')).not.toHaveAccessibleDescription(/tokens 2/);
  await undo(page);
  await expect(node(page, 'b')).toHaveAccessibleDescription(/tokens 2/);
  // Weights 4, 2 and 1 for no, one and two tokens in b.
  await expect(panel(page).getByRole('row', { name: 'busy' })).toContainText((3 / 7).toFixed(8));
  for (const tab of Object.keys(ACTIONS)) {
    await turnTo(page, tab);
    await expect(panel(page).getByRole('table').or(panel(page).getByRole('list')).first()).toBeAttached();
    await expect(outOfDate(page)).toBeHidden();
  }
  await noWorkers(page);
});

test('so is that of the other kinds of simulation and experiment', { tag: '@slow' }, async ({ page }) => {
  await openSpn(page, CYCLE);
  const rounds = [
    { Simulate: { Estimate: 'rare' }, Experiments: { Find: 'least' } },
    { Simulate: { Estimate: 'response', From: 't', To: 'u' }, Experiments: { Find: 'sensitivity' } },
  ];
  await panel(page).getByRole('textbox', { name: 'Relative error (%)' }).fill('20');
  for (const round of rounds) {
    const release = await holdWorkers(page);
    for (const [tab, choices] of Object.entries(round)) {
      await turnTo(page, tab);
      for (const [name, option] of Object.entries(choices)) await choose(page, name, option);
      await start(page, tab);
    }
    await setN(page, '3');
    release();
    await noWorkers(page);
    for (const edited of [true, false]) {
      for (const tab of Object.keys(round)) {
        await turnTo(page, tab);
        await expect(button(page, ACTIONS[tab])).toBeEnabled();
        await expect(outOfDate(page)).toBeVisible({ visible: edited });
      }
      if (edited) await undo(page);
    }
  }
});

test('answers to questions, samples and layouts are not taken for those of a changed net', async ({ page }) => {
  await openSpn(page, CYCLE);
  await start(page, 'Product form');
  for (const fold of ['Probability of a marking', 'Exact samples'])
    await page.locator('summary', { hasText: fold }).click();
  const release = await holdWorkers(page);
  await panel(page).getByRole('textbox', { name: 'Marking', exact: true }).fill('2 b');
  await button(page, 'Find probability').click();
  await button(page, 'Draw markings').click();
  await turnTo(page, 'States');
  await panel(page).getByRole('textbox', { name: 'Condition' }).fill('#b = 3');
  await button(page, 'Search').click();
  await runCommand(page, 'Lay out automatically');
  await setN(page, '3');
  release();
  await expect(page.getByText('The net changed while it was being laid out')).toBeVisible();
  await expect(button(page, 'Search')).toBeVisible();
  const never = panel(page).getByText('No: no reachable marking');
  await expect(never).toBeHidden();

  await turnTo(page, 'Product form');
  for (const fold of ['Probability of a marking', 'Exact samples'])
    await page.locator('summary', { hasText: fold }).click();
  await expect(button(page, 'Find probability')).toBeEnabled();
  await expect(page.getByRole('table', { name: 'Samples' })).toBeVisible();
  await expect(outOfDate(page)).toHaveCount(2);
  const probability = page.getByRole('status', { name: 'Probability' });
  await expect(probability).toBeEmpty();
  await undo(page);
  await expect(probability).toHaveText((1 / 7).toFixed(8));
  await turnTo(page, 'States');
  await expect(never).toBeVisible();
});

test('no job reports to the next net, and closing the page during all of them loses no edit', async ({
  page,
  context,
}) => {
  await openSpn(page, CYCLE);
  const release = await holdWorkers(page);
  await startAll(page);
  release();
  await openSpn(page, CYCLE.replace('N = 2', 'N = 5'));
  for (const [tab, action] of Object.entries(ACTIONS)) {
    await turnTo(page, tab);
    await expect(button(page, action)).toBeEnabled();
    await expect(panel(page).locator('.empty')).toBeVisible();
  }
  await noWorkers(page);

  await holdWorkers(page);
  await startAll(page);
  await setN(page, '7');
  await Promise.all([page.waitForEvent('close'), page.close({ runBeforeUnload: true })]);
  const next = await context.newPage();
  await visit(next);
  await expect(inspector(next).getByRole('textbox', { name: 'Value of N' })).toHaveText('7');
});

test('any job whose worker fails says so, and can be started again', async ({ page }) => {
  await openSpn(page, CYCLE);
  await page.route(WORKER, (route) => route.fulfill({ contentType: 'text/javascript', body: 'throw Error("struck")' }));
  for (const [tab, action] of Object.entries(ACTIONS)) {
    await turnTo(page, tab);
    await button(page, action).click();
    await expect(panel(page).getByRole('alert')).toContainText('A worker stopped before it had finished');
    await expect(button(page, action)).toBeEnabled();
  }
  await noWorkers(page);
});

test('jobs go on behind closed tabs, and end with their workers when another net is opened', async ({ page }) => {
  await openSpn(page, ENDLESS);
  const endless = ['Simulate', 'States'] as const;
  for (const tab of endless) await start(page, tab);
  const toggle = page.getByRole('button', { name: 'Show or hide the results' });
  await toggle.click();
  await toggle.click();
  await expect(button(page, 'Cancel')).toBeVisible();
  await expect.poll(() => runningWorkers(page)).toBeGreaterThan(1);
  await newNet(page);
  await noWorkers(page);
  for (const tab of endless) {
    await turnTo(page, tab);
    await expect(panel(page).getByText('Draw a net first')).toBeVisible();
  }
});

test('starting and cancelling 200 times leaves no worker and no memory behind', { tag: '@slow' }, async ({ page }) => {
  await openSpn(page, ENDLESS);
  // A simulation also starts a solver beside it, and keeps a history.
  await turnTo(page, 'Simulate');
  const session = await page.context().newCDPSession(page);
  const cycle = async (times: number) => {
    await button(page, 'Simulate').evaluate(async (toggle: HTMLElement, clicks) => {
      for (let click = 0; click < clicks; click++) {
        toggle.click();
        await new Promise((resolve) => setTimeout(resolve));
      }
    }, 2 * times);
    await noWorkers(page);
    // Finalisers run between collections, and let go of more.
    for (let round = 0; round < 3; round++) await session.send('HeapProfiler.collectGarbage');
    const { result } = await session.send('Runtime.evaluate', { expression: 'Worker.prototype' });
    const { objects } = await session.send('Runtime.queryObjects', { prototypeObjectId: result.objectId });
    const functionDeclaration = 'function () { return this.splice(0).length; }';
    const held = await session.send('Runtime.callFunctionOn', { objectId: objects.objectId, functionDeclaration });
    return { workers: held.result.value, bytes: (await session.send('Runtime.getHeapUsage')).usedSize };
  };
  const before = await cycle(20);
  const after = await cycle(200);
  await expect(page.getByText('Cancelled.')).toBeVisible();
  expect(after.workers).toBeLessThan(10);
  expect(after.bytes - before.bytes).toBeLessThan(1e6);
});

test('a worker that ends or fails in mid-run gives a message, and takes its helpers with it', async ({ page }) => {
  await openSpn(page, CYCLE);
  const endings = {
    'the browser ended it': () => self.close(),
    'Uncaught Error: struck': () =>
      void setTimeout(() => {
        throw new Error('struck');
      }),
  };
  await page.getByRole('textbox', { name: 'Relative error (%)' }).fill('0.00001');
  for (const [cause, end] of Object.entries(endings)) {
    const [worker] = await Promise.all([page.waitForEvent('worker'), start(page, 'Simulate')]);
    await expect(page.getByText('Estimates so far')).toBeVisible();
    await worker.evaluate(end).catch(() => undefined);
    await expect(page.getByRole('alert')).toHaveText(`A worker stopped before it had finished (${cause}).`);
    await noWorkers(page);
  }
});

test('a reload loses nothing, in the middle of a save or of a word', async ({ page }) => {
  await openSpn(page, CYCLE);
  // A transaction that never ends keeps the save waiting.
  await page.evaluate(async () => {
    const request = indexedDB.open('sojourn');
    await new Promise((resolve) => (request.onsuccess = resolve));
    const store = request.result.transaction('nets', 'readwrite').objectStore('nets');
    const spin = () => (store.count().onsuccess = spin);
    spin();
  });
  await netTitle(page).fill('Half saved');
  await page.evaluate(() => document.dispatchEvent(new Event('visibilitychange')));
  await showText(page);
  await textPane(page).press('ControlOrMeta+End');
  await expect(saveState(page)).toHaveAttribute('data-state', 'saving');
  await page.clock.install();
  await page.clock.pauseAt(Date.now() + 60_000);
  await page.keyboard.insertText('\nplace last');
  await page.reload();
  await page.clock.resume();
  await expect(netTitle(page)).toHaveValue('Half saved');
  await expect(node(page, 'last')).toBeAttached();
});

test('text with a mistake is offered as a file when the browser has no room for it', async ({ page }) => {
  await openSpn(page, CYCLE);
  await page.evaluate(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException('Refused', 'QuotaExceededError');
    };
  });
  await showText(page);
  await textPane(page).fill('place half = (');
  await newNet(page);
  const { text } = await catchDownload(page, () => page.getByRole('button', { name: 'Download the text' }).click());
  expect(text).toBe('place half = (');
});

test('a fault in showing a tab or in painting gives a message and the net', async ({ page }) => {
  await visit(page);
  await netTitle(page).fill('Precious');
  const downloaded = async (within) =>
    JSON.parse(
      (await catchDownload(page, () => within.getByRole('button', { name: 'Download the net' }).click())).text,
    );

  await page.route(/StructurePanel.*\.js$/, (route) => route.abort());
  await turnTo(page, 'Structure');
  await expect(panel(page).getByRole('alert')).toContainText('Sojourn itself failed');
  expect((await downloaded(panel(page))).net.name).toBe('Precious');
  await page.unrouteAll();
  await Promise.all([page.waitForEvent('load'), button(page, 'Reload the page').click()]);
  await started(page);
  await turnTo(page, 'Structure');
  await expect(button(page, 'Analyse')).toBeEnabled();

  await page.evaluate(() => {
    CanvasRenderingContext2D.prototype.stroke = () => {
      throw new Error('no ink');
    };
  });
  await page.getByRole('button', { name: 'Zoom in' }).click();
  await expect(page.getByRole('alert')).toContainText('no ink');
  expect((await downloaded(page)).net.name).toBe('Precious');
});
