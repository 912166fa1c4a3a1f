import { expect, test } from '@playwright/test';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { build } from 'vite';
import { visit } from './support/files';

const examples = [...readFileSync('docs/library.md', 'utf8').matchAll(/```js\n(.*?)```/gs)].map(([, code]) => code);
const promised = (code) => [...code.matchAll(/^console\.log.*\/\/ (.*)$/gm)].map(([, line]) => line);

let folder;
// Playwright asks its children for colours.
const env = { ...process.env, FORCE_COLOR: '0' };
const inFolder = (program, ...args) => execFileSync(program, args, { cwd: folder, encoding: 'utf8', env });

test.beforeAll(() => {
  folder = mkdtempSync(join(tmpdir(), 'sojourn-'));
  const packed = inFolder('npm', 'pack', '--ignore-scripts', '--silent', resolve('.')).trim().split('\n').at(-1);
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  inFolder('npm', 'install', '--offline', '--no-audit', '--no-fund', `./${packed}`);
});

test.afterAll(() => rmSync(folder, { recursive: true }));

test('the installed command solves, simulates and serves the page', async ({ page }) => {
  const command = join(folder, 'node_modules/.bin/sojourn');
  writeFileSync(
    join(folder, 'net.spn'),
    'place a = 1\nplace b\ntransition go: a -> b\ntransition back: b -> a; rate 3',
  );
  const inA = (verb) => JSON.parse(inFolder(command, verb, 'net.spn', '--json')).measures['E{#a}'].value;
  expect(inA('solve')).toBeCloseTo(0.75, 12);
  expect(inA('simulate')).toBeCloseTo(0.75, 1);

  const server = spawn(command, ['serve', '--port', '0'], { cwd: folder });
  try {
    await visit(page, /http\S+/.exec(String(await once(server.stdout, 'data')))[0]);
    await page.getByRole('button', { name: 'Simulate', exact: true }).click();
    await expect(page.getByText('Reached the length that the criterion chose')).toBeVisible();
  } finally {
    server.kill();
  }
});

test("the manual's examples print what it says, under Node", () => {
  expect(examples.length).toBeGreaterThan(2);
  for (const code of examples) {
    writeFileSync(join(folder, 'example.js'), code);
    expect(inFolder(process.execPath, 'example.js').trim().split('\n')).toEqual(promised(code));
  }
});

test('the library has types, and runs in a bundle for the browser', async ({ page }) => {
  const misuse = "// @ts-expect-error: the time is a number\nawait runJob('solve', { net, time: 'soon' });";
  writeFileSync(join(folder, 'typed.ts'), `${examples[0].replace('.value', '.value!')}\n${misuse}`);
  const options = ['--strict', '--noEmit', '--module', 'nodenext', '--target', 'es2023'];
  inFolder(resolve('node_modules/.bin/tsc'), ...options, 'typed.ts');

  // This one needs the WebAssembly of the linear programs as well.
  const example = examples.find((code) => code.includes("'bounds'"));
  writeFileSync(join(folder, 'example.js'), example);
  const input = join(folder, 'example.js');
  const output = { codeSplitting: false };
  const bundle = await build({
    configFile: false,
    root: folder,
    logLevel: 'error',
    build: { write: false, minify: false, modulePreload: false, rolldownOptions: { input, output } },
  });
  const printed = [];
  page.on('console', (message) => printed.push(message.text()));
  await page.addScriptTag({ type: 'module', content: bundle.output[0].code });
  await expect.poll(() => printed).toEqual(promised(example));
});
