import { asSentence } from '../../net/words';
import { headingText, shown } from '../cells';
import type { Block, Cell, Report } from '../report';

/** A report for the terminal. Its warnings and doubts are not among the lines: they go to standard error. */
export function reportLines({ blocks, ending }: Report): string[] {
  return paragraphs([...blocks.map(blockLines), ending === undefined ? [] : [ending]]);
}

/** Columns aligned to the left. The first row is the heading, if the table has one. */
export function tableLines(rows: string[][]): string[] {
  const widths: number[] = [];
  for (const row of rows)
    for (const [at, cell] of row.entries()) widths[at] = Math.max(widths.at(at) ?? 0, cell.length);
  return rows.map((row) =>
    row
      .map((cell, at) => (at < row.length - 1 ? cell.padEnd(widths[at]) : cell))
      .join('  ')
      .trimEnd(),
  );
}

function paragraphs(groups: string[][]): string[] {
  return groups.flatMap((lines) => (lines.length > 0 ? ['', ...lines] : [])).slice(1);
}

function blockLines(block: Block): string[] {
  switch (block.kind) {
    case 'section': {
      if (block.fold === 'aside') return [];
      const inside = paragraphs(block.blocks.map(blockLines));
      // A section of pictures alone has nothing to show here.
      if (inside.length === 0 && block.blocks.length > 0) return [];
      return [block.hint === undefined ? block.title : `${block.title}: ${block.hint}`, ...inside];
    }
    case 'notice':
      return [[asSentence(block.text), ...(block.link ? [block.link.text] : [])].join(' ')];
    case 'note':
      return [block.text];
    case 'facts':
      return tableLines(block.facts.map(([name, value]) => [name, cellText(value)]));
    case 'table': {
      const rows = block.rows.map(({ cells }) => cells.map(cellText));
      if (!block.list) return tableLines([block.headings.map(headingText), ...rows]);
      return tableLines(rows).map((line) => `  ${line}`);
    }
    case 'charts':
      return block.table ? blockLines(block.table) : [];
  }
}

function cellText(cell: Cell): string {
  const { text, detail } = shown(cell);
  return detail === undefined ? text : `${text} (${detail})`;
}
