import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { scratchFile, sojourn } from '../../testing/cli';
import { netPath } from '../../testing/nets';
import { pnml, TWO_NETS } from '../../testing/samples';

const source = (name: string) => readFileSync(new URL(`../../formats/${name}`, import.meta.url));

test('a project wants --net, and its template --set', () => {
  const file = scratchFile('two.pnpro', TWO_NETS);
  expect(sojourn('solve', file)).toMatchObject({ status: 2, stderr: expect.stringMatching(/--net One\n.*--net Many/) });
  expect(sojourn('solve', file, '--net', 'Many')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--set N='),
  });
  expect(sojourn('info', file, '--net', 'Many', '--json').json()).toMatchObject({ places: 1, initialTokens: null });
  const simulated = sojourn('simulate', file, '--net', 'Many', '--set', 'N=3', '--measure', 'n=E{#p}', '--json');
  expect(simulated.json().measures.n.value).toBe(3);
});

test('a .net file finds its .def in any letter case', () => {
  const file = scratchFile('model.NET', source('greatspn/sample.net'));
  writeFileSync(file.replace('.NET', '.Def'), source('greatspn/sample.def'));
  const { format, warnings } = sojourn('info', file, '--json').json();
  expect([format, warnings.join()]).toEqual(['greatspn-net', expect.not.stringContaining('no .def')]);
});

test('an ambiguous file wants --dialect, and a caveat stops it until it is accepted', () => {
  const timing =
    '<property key="distributionType">EXPONENTIAL</property><property key="distributionParameters">4</property>';
  const file = scratchFile(
    'net.pnml',
    pnml(
      `<transition id="t" guard="x &gt; 1"><toolspecific tool="StochasticPetriNet">${timing}</toolspecific></transition>`,
    ),
  );
  expect(sojourn('solve', file)).toMatchObject({ status: 2, stderr: expect.stringContaining('--dialect pm4py') });
  const solve = ['solve', file, '--dialect', 'prom', '--measure', 'x=X{t}', '--json'];
  expect(sojourn(...solve)).toMatchObject({
    status: 3,
    stdout: '',
    stderr: expect.stringContaining('--accept-changes'),
  });
  const { json, stderr } = sojourn(...solve, '--accept-changes');
  const caveat = 'a guard on data was left out: t (x > 1)';
  expect([json(), stderr]).toMatchObject([
    { measures: { x: { value: 0.25 } }, warnings: [caveat] },
    `warning: ${caveat}\n`,
  ]);
});

test('an export that changes the behaviour writes nothing until that is accepted', () => {
  const convert = ['convert', netPath('cases/faults/export-age-memory.spn'), scratchFile('x.PNPRO')];
  expect([sojourn(...convert).status, existsSync(convert[2])]).toEqual([3, false]);
  expect([sojourn(...convert, '--accept-changes').status, existsSync(convert[2])]).toEqual([0, true]);
});

test.each([
  ['out.pnpro', [], '<gspn'],
  ['out.XML', [], 'eDSPN'],
  ['out.xml', ['--format', 'pipe'], 'P/T net'],
  ['out.jani', [], 'jani-version'],
])('convert writes %s %j', (name, options, mark) => {
  const output = scratchFile(name);
  expect(sojourn('convert', scratchFile('q.spn', 'place p = 1\ntransition t: p -> p'), output, ...options).status).toBe(
    0,
  );
  expect(readFileSync(output, 'utf8')).toContain(mark);
});
