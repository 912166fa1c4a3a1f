import { toCsv, type Cell as Datum } from '../../formats/csv';
import { dataOf } from '../cells';
import type { Block, Report, Table } from '../report';

/** A table with every digit. */
export function tableCsv(table: Table): string {
  return toCsv(tableRows(table));
}

/** A whole report with every digit: its blocks one under the other, with an empty line between them. */
export function reportCsv({ title, ending, doubts = [], warnings = [], blocks }: Report): string {
  const head = [
    [title],
    ...(ending === undefined ? [] : [['ending', ending]]),
    ...doubts.map((doubt) => ['not settled', doubt]),
    ...warnings.map((warning) => ['warning', warning]),
  ];
  return [head, ...blocks.flatMap(groupsOf)].map(toCsv).join('\r\n');
}

function groupsOf(block: Block): Datum[][][] {
  switch (block.kind) {
    case 'section':
      return [
        [block.hint === undefined ? [block.title] : [block.title, block.hint]],
        ...block.blocks.flatMap(groupsOf),
      ];
    case 'notice':
      return [[block.link ? [block.text, block.link.text] : [block.text]]];
    case 'note':
      return [[[block.text]]];
    case 'facts':
      return [block.facts.map(([name, value]) => [name, ...dataOf(value)])];
    case 'table':
      return [tableRows(block)];
    case 'charts':
      return block.table ? groupsOf(block.table) : [];
  }
}

function tableRows({ headings, rows }: Table): Datum[][] {
  const columns = headings.map((heading) => (typeof heading === 'string' ? [heading] : heading.parts));
  const line = ({ cells }: Table['rows'][number]): Datum[] =>
    columns.flatMap((parts, at) => parts.map((_, part) => dataOf(cells[at]).at(part)));
  return [columns.flat(), ...rows.map(line)];
}
