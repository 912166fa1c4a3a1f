import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { expect, test, vi } from 'vitest';
import { commandOf } from '../../reports/experiments/command';
import { scratchFile, sojourn } from '../../testing/cli';
import { expectClose } from '../../testing/close';
import { blocking, MM1K } from '../../testing/mm1k';
import { TWO_NETS } from '../../testing/samples';
import { sojournLater } from '../../testing/queue';

const CLI = resolve('dist/cli.js');
const ALONE = ['--workers', '1', '--no-journal'];

test('a saved goal gives the answer of the formula, and one that is not met exits with 3', () => {
  const net = scratchFile('net.spn', `${MM1K}\nexperiment room: least; vary K = "1..100"; target "full < 0.001"`);
  const { value, measures } = sojourn('experiment', net, '--json', ...ALONE).json();
  expect(value).toBe(12);
  expectClose(measures.full.value, blocking(0.6, 12));
  expect(sojourn('goal', net, '--least', 'K=1..3', '--target', 'full < 0.001', ...ALONE).status).toBe(3);
});

test('a sweep prints what it has, and exits with 3, if a point fails, ends on a limit or has no value', () => {
  const net = scratchFile('net.spn', MM1K);
  const sweep = (...args) => sojourn('sweep', net, '--csv', ...ALONE, ...args);
  expect(sweep('--vary', 'K=1,2').status).toBe(0);
  expect(sweep('--vary', 'K=1,0.5')).toMatchObject({ status: 3, stdout: expect.stringContaining('1,0.375') });
  expect(sweep('--vary', 'K=0,2', '--measure', 'm=E{#jobs IF #jobs > 1}').status).toBe(3);
  expect(sweep('--vary', 'K=9', '--run', 'simulate', '--max-firings', '500', '--rel-error', '1e-5').status).toBe(3);
});

test('experiments take the options that read a file', () => {
  const file = scratchFile('two.pnpro', TWO_NETS);
  const reading = ['--net', 'Many', '--dialect', 'prom', '--def', scratchFile('none.def', '|%\n|\n'), '--set', 'N=3'];
  const run = (command, ...args) =>
    sojourn(command, file, ...args, ...reading, '--measure', 'n=E{#p}', '--json', ...ALONE);
  expect(
    run('sweep', '--vary', 'N=2,4')
      .json()
      .points.map(({ measures }) => measures.n.value),
  ).toEqual([2, 4]);
  expect(run('goal', '--least', 'N=1..9', '--target', 'n > 4').json().value).toBe(5);
  expect(run('sensitivity').json().sensitivities.n[0].derivative).toBe(1);
  expect(run('experiment').stderr).toContain('no saved experiment');
});

test('the printed command gives the same points, whatever the names hold', () => {
  const name = "it's $(a) rate";
  const net = scratchFile('net.spn', MM1K.replaceAll('mu', `"${name}"`));
  const run = ['--run', 'simulate', '--firings', '1e4', '--seed', '7', '--controls', 'off'];
  const result = sojourn('sweep', net, '--vary', `"${name}"=400,500`, ...run, '--json', ...ALONE).json();
  const script = `sojourn() { "$NODE" "$CLI" "$@" --json ${ALONE.join(' ')}; }; ${commandOf(result, net)}`;
  const again = execFileSync('sh', ['-c', script], { env: { NODE: process.execPath, CLI }, encoding: 'utf8' });
  expect(JSON.parse(again).points).toEqual(result.points);
});

test('a sweep that is killed resumes from the cache, and then clears it', { timeout: 60_000 }, async () => {
  const net = scratchFile('net.spn', `${MM1K}\nmeasure never = T{#jobs < 0}`);
  const [env, cache] = [{ XDG_CACHE_HOME: dirname(net) }, join(dirname(net), 'sojourn')];
  const args = ['sweep', net, '--vary', 'K=1..8', '--run', 'simulate', '--firings', '2e6', '--workers', '1', '--json'];
  const child = spawn(process.execPath, [CLI, ...args], { env });
  const kept = () =>
    existsSync(cache) && readdirSync(cache).some((file) => readFileSync(join(cache, file), 'utf8').includes('"K":2'));
  await vi.waitUntil(kept, { timeout: 50_000, interval: 2 }).finally(() => child.kill('SIGKILL'));
  await once(child, 'close');
  const { resumed, points } = (await sojournLater(args, env)).json();
  expect(resumed).toBeGreaterThanOrEqual(2);
  expect(points.map(({ set, measures }) => [set.K, measures.never.value])).toEqual(
    [1, 2, 3, 4, 5, 6, 7, 8].map((K) => [K, 'Infinity']),
  );
  expect(readdirSync(cache)).toEqual([]);
});

test('a named journal serves only the same net, and never overwrites another file', () => {
  const [net, journal] = [scratchFile('net.spn', MM1K), scratchFile('points')];
  const sweep = (...args) => sojourn('sweep', net, '--journal', journal, '--workers', '1', '--json', ...args);
  sweep('--vary', 'K=1..2');
  expect(sweep('--vary', 'K=2..3').json().resumed).toBe(1);
  expect(sweep('--vary', 'K=2..3', '--set', 'mu=600').json().resumed).toBe(0);
  writeFileSync(journal, 'my notes');
  expect([sweep('--vary', 'K=1').status, readFileSync(journal, 'utf8')]).toEqual([2, 'my notes']);
});
