import { expect, test } from 'vitest';
import { countCell, valueCell } from '../cells';
import { charts, facts, notice, section, table } from '../report';
import { reportCsv, tableCsv } from './csv';
import { reportHtml } from './html';
import { reportLines } from './text';

const NAME = '=<i>x</i>';
const VALUES = table(
  'Values',
  ['Name', 'Value', { text: 'Interval', parts: ['Low', 'High'] }],
  [
    [NAME, -1 / 3, { text: '-0.4 to 0', data: [-0.4, 0] }],
    ['none', valueCell({ value: null, reason: 'it divides by 0' })],
  ],
);
const REPORT = {
  title: 'Trial',
  ending: 'Stopped at a limit.',
  doubts: ['too few firings'],
  warnings: ['a warning'],
  blocks: [
    section('Results', [VALUES, facts([['Markings', countCell('12345678901234567890')]])], { hint: 'A hint.' }),
    section('Long list', [notice('info', 'aside')], { fold: 'aside' }),
    section('Picture', [
      charts([{ label: NAME, x: [0, 1], xLabel: 'time', series: [{ label: 'a', values: [1, 2] }] }]),
    ]),
  ],
};

test('the terminal aligns the columns, and leaves out pictures and what is aside', () => {
  expect(reportLines(REPORT)).toEqual([
    'Results: A hint.',
    'Name       Value                      Interval',
    '=<i>x</i>  -0.33333333                -0.4 to 0',
    'none       no value: it divides by 0',
    '',
    'Markings  12,345,678,901,234,567,890',
    '',
    'Stopped at a limit.',
  ]);
});

test('CSV has every digit, a column for each end of an interval, and no formula', () => {
  const lines = ['Name,Value,Low,High', `"'${NAME}",-0.3333333333333333,-0.4,0`, 'none,no value: it divides by 0,,'];
  expect(tableCsv(VALUES)).toBe(`${lines.join('\r\n')}\r\n`);
  expect(reportCsv(REPORT).split('\r\n')).toEqual(
    expect.arrayContaining([...lines, 'Markings,12345678901234567890', 'not settled,too few firings', 'aside']),
  );
});

test('HTML keeps names as text, and is green only without doubts', () => {
  const html = reportHtml(REPORT);
  expect(html).not.toContain('<i>');
  expect(html).toContain('<td>=&lt;i&gt;x&lt;/i&gt;</td><td class="numeric">-0.33333333</td>');
  expect(html).toContain('<p class="warning">Stopped at a limit. Too few firings.</p>');
  expect(html).not.toContain('class="good"');
  expect(reportHtml({ ...REPORT, doubts: [] })).toContain('<p class="good">Stopped');
});
