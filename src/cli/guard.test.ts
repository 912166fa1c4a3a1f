import { spawnSync } from 'node:child_process';
import {
  chmodSync,
  existsSync,
  linkSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { holdsNet } from '../formats/holds-net';
import { parseSpn } from '../formats/spn/read';
import { writeNet } from '../formats/write';
import { CLI, scratchFile, sojourn } from '../testing/cli';
import { flagsOf } from './command';
import { guardOutputs } from './guard';
import { COMMANDS } from './program';
import { writeOutput } from './write';

const NET =
  'param K = 3\nplace jobs; capacity K\ntransition arrive: -> jobs; rate 1\ntransition serve: jobs -> ; rate 2\n';
const read = (file) => readFileSync(file, 'utf8');
const beside = (file, name) => join(dirname(file), name);
const guard = (inputs, ...files) =>
  guardOutputs({ inputs, outputs: files.map((file, at) => ({ name: `--out${at}`, file })) });

test.each([
  ['solve', 'NET', '--csv', 'NET'],
  ['solve', '--csv', 'NET', 'missing.spn'],
  ['sweep', 'NET', '--vary', 'K=1..2', '--report', 'NET'],
  ['queue', 'M/M/1', '--arrival', '1', '--service', '2', '--output', 'NET'],
  ['convert', 'NET', 'NET', '--format', 'svg'],
])('%s %s %s %s leaves a net alone, before any work', (...words) => {
  const net = scratchFile('n.spn', NET);
  const { status, stdout, stderr } = sojourn(...words.map((word) => (word === 'NET' ? net : word)));
  expect([status, stdout, read(net)]).toEqual([2, '', NET]);
  expect(stderr).toMatch(/would replace .*n\.spn.*--force/);
});

test('--force, convert and fit --into write over a net', () => {
  const net = scratchFile('n.spn', NET);
  expect(sojourn('convert', net, net, '--set', 'K=7').status).toBe(0);
  expect(read(net)).toContain('K = 7');
  const times = scratchFile('times.csv', 'time\n' + '2\n'.repeat(20));
  expect(sojourn('fit', times, '--into', net, '--transition', 'serve', '--output', net).status).toBe(0);
  expect(read(net)).toContain('det(2)');
  expect(sojourn('structure', net, '--csv', net, '--force').status).toBe(0);
  expect(holdsNet(readFileSync(net))).toBeUndefined();
});

test.each([`My queue, second try\n${NET}`, 'plase p = 1', '// Still to be written'])(
  'a net that cannot be recognised is known by its name: %j',
  async (text) => {
    await expect(guard([], scratchFile('Draft.SPN', text))).rejects.toThrow('holds a net');
    await expect(guard([], scratchFile('made-for-it.spn', ''))).resolves.toBeUndefined();
  },
);

test('every flag that names a file is known as an input or an output, and commands that write have --force', () => {
  for (const command of COMMANDS) {
    const flags = flagsOf(command);
    const kinds = Object.values(flags).flatMap(({ argument, type }) => (argument === 'file' ? type.kind : []));
    expect(kinds.filter((kind) => kind !== 'input' && kind !== 'output')).toEqual([]);
    if (kinds.includes('output')) expect(flags).toHaveProperty('force');
  }
});

test('a net is known in every format and encoding, even with mistakes, and results are not taken for one', async () => {
  for (const format of ['json', 'spn', 'pnml', 'greatspn', 'pipe', 'timenet']) {
    const { content } = await writeNet(parseSpn(NET), format, { acceptChanges: true });
    for (const bytes of [Buffer.from(content), Buffer.from(`\ufeff${content}`, 'utf16le')])
      expect(holdsNet(bytes), format).toBe('net');
  }
  for (const text of [
    '// a, b\nplace p = = 1',
    'plaec p\ntransition t: p, q ->',
    'title "a, b"\nplace p',
    'tr t p -> q',
    '|0|\n|',
  ]) {
    expect(holdsNet(Buffer.from(text)), text).toBe('net');
  }
  for (const text of [
    '',
    'measure,value\nplace a,1\n',
    '{"measures": {}}',
    '<!doctype html><html>\nplace p\n</html>',
  ]) {
    expect(holdsNet(Buffer.from(text)), text).toBeUndefined();
  }
});

test('an input is known through links and other spellings, and so are two outputs to one file', async () => {
  const table = scratchFile('t.csv', '1\n2\n');
  const [soft, hard, fresh, dangling] = ['soft', 'hard', 'new', 'dangling'].map((name) => beside(table, name));
  symlinkSync('t.csv', soft);
  linkSync(table, hard);
  symlinkSync('new', dangling);
  for (const other of [soft, hard, `${dirname(table)}/./t.csv`])
    await expect(guard([table], other)).rejects.toThrow('input');
  await expect(guard([], table, fresh, '/dev/null', '/dev/null')).resolves.toBeUndefined();
  await expect(guard([], fresh, dangling)).rejects.toThrow('--out0 and --out1 would both write');
  await expect(guard([], beside(table, 'no/such.csv'))).rejects.toThrow('no such file or folder');
});

test('writing keeps links and permissions', async () => {
  const file = scratchFile('a.csv', 'old');
  const [soft, hard, dangling] = ['soft', 'hard', 'dangling'].map((name) => beside(file, name));
  chmodSync(file, 0o660);
  symlinkSync('a.csv', soft);
  symlinkSync('made.csv', dangling);
  await writeOutput(soft, [Buffer.from('n'), Buffer.from('ew')]);
  await writeOutput(dangling, 'made');
  expect([read(file), statSync(file).mode & 0o777, lstatSync(soft).isSymbolicLink()]).toEqual(['new', 0o660, true]);
  expect(read(beside(file, 'made.csv'))).toBe('made');
  linkSync(file, hard);
  for (const text of ['much longer', 'short']) {
    await writeOutput(hard, text);
    expect(read(file)).toBe(text);
  }
});

const shell = (script, ...args) =>
  spawnSync('sh', ['-c', script, process.execPath, CLI, ...args], { encoding: 'utf8' });

test.skipIf(!existsSync('/dev/stdout'))(
  'standard output gets both the result and the file, also when it is redirected',
  () => {
    const net = scratchFile('n.spn', NET);
    shell('"$0" "$1" sample "$2" --csv /dev/stdout > "$3"', net, beside(net, 'out'));
    expect(read(beside(net, 'out'))).toMatch(/seed[^]*\njobs\r?\n(\d\r?\n){10}$/i);
  },
);

test.skipIf(process.platform === 'win32').each([false, true])(
  'a write that runs out of room leaves the old file (linked: %s)',
  (linked) => {
    const net = scratchFile('n.spn', NET);
    const out = beside(net, 'out.csv');
    writeFileSync(out, 'old');
    if (linked) linkSync(out, beside(net, 'twin'));
    const { status, stderr } = shell(`ulimit -f 2; "$0" "$1" sample "$2" --count 5000 --csv "$3"`, net, out);
    expect([status, stderr, read(out)]).toEqual([2, expect.stringContaining('cannot write'), 'old']);
    expect(readdirSync(dirname(net))).toHaveLength(linked ? 3 : 2);
  },
);
