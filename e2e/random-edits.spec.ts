import { expect, test, type Page } from '@playwright/test';
import fc from 'fast-check';
import { click, dragBetween, locate, renameNode } from './support/canvas';
import { openSpn } from './support/files';
import { field, inspector, showText, textPane } from './support/inspector';
import { observe } from './support/observe';

// The model is a plain record of what the user meant. Each edit is one step to undo, on whichever surface it is made.

const STEPS = 250;
const BROKEN = 'measure broken = 2 * (';

interface Node {
  kind: 'place' | 'transition';
  name: string;
  /** Tokens, or the rate. */
  number: number;
  comment?: string;
}

interface Model {
  /** A place and a transition by turns, in a ring. */
  nodes: Node[];
  /** A place that is joined to nothing. */
  spare?: Node;
  isBroken?: boolean;
}

const START: Model = {
  nodes: ['a', 't', 'b', 'u'].map((name, at) => ({ kind: at % 2 ? 'transition' : 'place', name, number: at + 1 })),
};
const DRAWING = `draw place a at (0, 0)\ndraw transition t at (200, 0)\ndraw place b at (200, 140)
  draw transition u at (0, 140); rotate 90\ndraw output u -> a; via (-60, 70)`;

const nodesOf = ({ nodes, spare }: Model) => (spare ? [...nodes, spare] : nodes);

function lineFor({ nodes }: Model, node: Node) {
  const at = nodes.indexOf(node);
  if (node.kind === 'place') return `place ${node.name} = ${node.number}`;
  return `transition ${node.name}: ${nodes[at - 1].name} -> ${nodes[(at + 1) % 4].name}; rate ${node.number}`;
}

function linesOf(model: Model) {
  return [
    ...nodesOf(model).flatMap((node) => [...(node.comment ? [`// ${node.comment}`] : []), lineFor(model, node)]),
    `measure m = E{#${model.nodes[0].name}} / X{${model.nodes[1].name}}`,
    `fact X{${model.nodes[3].name}} <= 99`,
    ...(model.isBroken ? [BROKEN] : []),
  ];
}

function expectAgreement(seen, model: Model) {
  const nodes = nodesOf(model);
  const named = (list) => list.toSorted((one, other) => one.name.localeCompare(other.name));
  expect(seen.lines.filter(Boolean).sort()).toEqual(linesOf(model).sort());
  expect(seen.isApplied).toBe(!model.isBroken);
  const held = [...seen.net.places, ...seen.net.transitions].map(({ name, tokens, timing, comment }) => {
    return {
      kind: timing ? 'transition' : 'place',
      name,
      number: Number(tokens ?? timing.rate),
      comment: comment?.above,
    };
  });
  expect(named(held)).toEqual(named(nodes));
  expect(seen.net.experiments[0].options[0].value).toBe(`#${model.nodes[2].name}`);
  const arcs = model.nodes.map(({ name }, at) => `arc from ${name} to ${model.nodes[(at + 1) % 4].name}`);
  expect(Object.keys(seen.drawn).sort()).toEqual([...nodes.map(({ kind, name }) => `${kind} ${name}`), ...arcs].sort());
  for (const { kind, name, number, comment = '' } of nodes) {
    const description = seen.drawn[`${kind} ${name}`];
    expect(description).toMatch(new RegExp(`\\b${number}\\b`));
    if (!description.includes('selected')) continue;
    expect(seen.fields).toMatchObject({
      Name: name,
      [kind === 'place' ? 'Tokens' : 'Rate']: `${number}`,
      Comment: comment,
    });
  }
}

async function replaceLine(page: Page, line: string, text: string) {
  const lines = await textPane(page).locator('.cm-line').allTextContents();
  await textPane(page).focus();
  await page.keyboard.press('ControlOrMeta+Home');
  await textPane(page).locator('.cm-line').nth(lines.indexOf(line)).selectText();
  await (text === '' ? page.keyboard.press('Delete') : page.keyboard.insertText(text));
}

/** Each changes the model and the page alike, or gives false where it does not apply. */
const EDITS: Record<string, (page: Page, model: Model, node: Node, n: number) => Promise<unknown>> = {
  async 'a number on the canvas'(page, _, node, n) {
    await click(page, node.name);
    await page.keyboard.type(`${(node.number = n)}\n`);
  },
  async 'a rename on the canvas'(page, _, node, n) {
    await renameNode(page, node.name, (node.name = `c${n}`));
  },
  async 'a move on the canvas'(page, _, node) {
    await click(page, node.name);
    const from = await locate(page, node.name);
    const { x, y } = await locate(page, { x: 250, y: 200 });
    await dragBetween(page, from, { x: from.x + (from.x < x ? 14 : -14), y: from.y + (from.y < y ? 4 : -4) });
  },
  async 'a deletion on the canvas'(page, model) {
    if (!model.spare) return false;
    await click(page, model.spare.name);
    await page.keyboard.press('Delete');
    return delete model.spare;
  },
  async 'a number in the inspector'(page, _, node, n) {
    await click(page, node.name);
    await field(page, node.kind === 'place' ? 'Tokens' : 'Rate').fill(`${(node.number = n)}`);
  },
  async 'a rename in the inspector'(page, _, node, n) {
    await click(page, node.name);
    await field(page, 'Name').selectText();
    await page.keyboard.type((node.name = `i${n}`));
  },
  async 'a comment in the inspector'(page, _, node, n) {
    await click(page, node.name);
    await field(page, 'Comment').fill((node.comment = `remark ${n}`));
  },
  async 'a number in the text'(page, model, node, n) {
    if (model.isBroken) return false;
    const old = lineFor(model, node);
    node.number = n;
    return replaceLine(page, old, lineFor(model, node));
  },
  async 'a rename in the text'(page, model, node, n) {
    if (model.isBroken) return false;
    const lines = await textPane(page).locator('.cm-line').allTextContents();
    const old = new RegExp(`\\b${node.name}\\b`, 'g');
    node.name = `x${n}`;
    // The fact is left to follow by itself.
    return textPane(page).fill(
      lines.map((line) => (line.startsWith('fact') ? line : line.replace(old, node.name))).join('\n'),
    );
  },
  async 'a new place in the text'(page, model, _, n) {
    if (model.isBroken || model.spare) return false;
    model.spare = { kind: 'place', name: `s${n}`, number: n };
    await textPane(page).press('ControlOrMeta+End');
    return page.keyboard.insertText(`\n${lineFor(model, model.spare)}`);
  },
  async 'a mistake in the text, or its removal'(page, model) {
    model.isBroken = !model.isBroken;
    if (!model.isBroken) return replaceLine(page, BROKEN, '');
    await textPane(page).press('ControlOrMeta+End');
    return page.keyboard.insertText(`\n${BROKEN}`);
  },
};

const SURFACES = {
  canvas: (page: Page) => page.getByRole('application'),
  inspector: (page: Page) => inspector(page).getByRole('textbox').first(),
  expression: (page: Page) => inspector(page).locator('.expression').getByRole('textbox').first(),
  text: textPane,
};

async function travel(page: Page, from: string, command: 'Undo' | 'Redo') {
  if (from === 'toolbar') await page.getByRole('banner').getByRole('button', { name: command }).click();
  else await SURFACES[from](page).press(command === 'Undo' ? 'ControlOrMeta+z' : 'ControlOrMeta+Shift+z');
}

test.use({ viewport: { width: 1100, height: 1000 } });

test('random edits on the canvas, in the inspector and in the text share one history', async ({ page }) => {
  test.setTimeout(480_000);
  await openSpn(page, [...linesOf(START), 'experiment e: sweep; option importance = "#b"', DRAWING].join('\n'));
  await page.getByRole('button', { name: 'Show or hide the results' }).click();
  await showText(page);
  const seed = Number(process.env.SOJOURN_SEED ?? 1);
  const draws = fc.sample(fc.noBias(fc.tuple(fc.nat(99), fc.nat(999), fc.nat(999))), { seed, numRuns: 3 * STEPS });
  const stateOf = ({ net, lines }) => ({ net, lines });
  const history = [{ model: START, state: stateOf(await observe(page)) }];
  const done = new Map<string, number>();
  let [now, steps] = [0, 0];
  for (const [chance, which, where] of draws) {
    if (steps === STEPS) break;
    const direction = chance < 25 ? -1 : chance < 60 && now < history.length - 1 ? 1 : 0;
    let what = Object.keys(EDITS)[which % Object.keys(EDITS).length];
    if (direction === 0) {
      const model = structuredClone(history[now].model);
      const nodes = nodesOf(model);
      if ((await EDITS[what](page, model, nodes[where % nodes.length], 10 + steps)) === false) continue;
      history.splice(++now, Infinity, { model, state: undefined });
    } else {
      if (now + direction < 0) continue;
      const [from, command] = [[...Object.keys(SURFACES), 'toolbar'][where % 5], direction < 0 ? 'Undo' : 'Redo'];
      what = `${command} from the ${from}`;
      await travel(page, from, command);
      now += direction;
    }
    await test.step(`${++steps}: ${what}`, async () => {
      const seen = await observe(page);
      expectAgreement(seen, history[now].model);
      if (direction === 0) history[now].state = stateOf(seen);
      else expect(stateOf(seen)).toEqual(history[now].state);
    });
    done.set(what, (done.get(what) ?? 0) + 1);
  }
  expect([steps, done.size]).toEqual([STEPS, Object.keys(EDITS).length + 10]);
});
