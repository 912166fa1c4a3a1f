import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { scratchFile, sojourn } from '../../testing/cli';
import { netText } from '../../testing/nets';

const TABLE = '\ufeffMeasured in May\r\n\r\nwait;service (s)\r\n9;0,1\r\n7;0,4\r\n8;1,5\r\n1;6\r\n';

test('fit reads a column, and gives the best fit to a transition', () => {
  const [net, output] = [
    scratchFile('net.spn', 'place p = 1\ntransition t: p -> p; servers 2'),
    scratchFile('out.spn'),
  ];
  const run = sojourn(
    'fit',
    scratchFile('times.csv', TABLE),
    '--column',
    'service',
    '--json',
    '--into',
    net,
    '--transition',
    't',
    '--output',
    output,
  );
  expect(run.json()).toMatchObject({ count: 4, mean: 2, unit: 's' });
  expect(run.json().fits[0]).toMatchObject({ distribution: 'exponential', parameters: [0.5] });
  expect(readFileSync(output, 'utf8')).toContain('rate 0.5; servers 2');
});

test('fit leaves the comments and all else of the net as they were', () => {
  const text = netText('cases/faults/commented.spn');
  const net = scratchFile('net.spn', text);
  const into = ['--into', net, '--transition', 'arrive', '--distribution', 'exponential', '--output', net];
  expect(
    sojourn('fit', scratchFile('times.csv', TABLE), '--column', 'service', '--replicates', '0', ...into).status,
  ).toBe(0);
  const lines = readFileSync(net, 'utf8').split('\n');
  for (const line of text.replace('-> jobs; rate 2', '-> jobs; rate 0.5').split('\n')) expect(lines).toContain(line);
});

test('fit exits with 2 when the column is in doubt', () => {
  const run = sojourn('fit', scratchFile('times.csv', TABLE));
  expect([run.status, run.stdout]).toEqual([2, '']);
  expect(run.stderr).toContain("give --column wait, give --column 'service (s)'");
});
