import { meaningSections, type Statement } from '../../formats/spn/write';
import { byId, factId, findElement } from '../../net/elements';
import { tokenize } from '../../net/expression/tokens';
import { append } from '../../net/groups';
import type { Id, Net } from '../../net/types';

// The text may be half typed, so it is taken apart by patterns and not by the reader.

export const QUOTED = String.raw`"(?:[^"\\]|\\.)*"`;
export const NAME = String.raw`${QUOTED}|[\p{ID_Start}_]\p{ID_Continue}*`;
const HEAD = new RegExp(
  String.raw`^\s*(?:(param|colou?r|subclass|var|define|schedule|place|transition|measure)\b\s*(${NAME})|fact\b)`,
  'iu',
);
const CODE = new RegExp(String.raw`^(?:${QUOTED}|[^"])*?(?=\s*//)`, 's');

const KEYWORDS: Partial<Record<string, string>> = { parameter: 'param', class: 'colour', variable: 'var' };

/** A statement's line, with the comments and blank lines above it. */
export interface Block {
  above: string[];
  line: string;
  /** Of the statement of the net that it stands for. */
  id?: string;
}

export interface Outline {
  head: string[];
  blocks: Block[];
  tail: string[];
}

export function outlineOf(text: string): Outline {
  const blocks: Block[] = [];
  let above: string[] = [];
  for (const line of text.split('\n')) {
    if (/^\s*(\/\/|$)/.test(line)) above.push(line);
    else {
      blocks.push({ above, line });
      above = [];
    }
  }
  if (blocks.length === 0) return { head: above, blocks, tail: [] };
  const head = blocks[0].above.splice(0, blocks[0].above.findLastIndex((line) => line.trim() === '') + 1);
  return { head, blocks, tail: above };
}

export function linesIn({ head, blocks, tail }: Outline): string[] {
  return [...head, ...blocks.flatMap(({ above, line }) => [...above, line]), ...tail];
}

/** The line's statement, and the comment at its end with the space before it. */
export function splitComment(line: string): [code: string, comment: string] {
  const code = (line.includes('//') ? CODE.exec(line)?.[0] : undefined) ?? line;
  return [code, line.slice(code.length)];
}

/** What a line declares. A fact has no name. */
export function headOf(line: string): { keyword: string; name: string } | undefined {
  const match = HEAD.exec(line);
  if (!match) return undefined;
  if (!match[1]) return { keyword: 'fact', name: '' };
  return { keyword: match[1].toLowerCase().replace('color', 'colour'), name: tokenize(match[2])[0].text };
}

export function statementsOf(net: Net): Map<string, Statement> {
  return new Map(meaningSections(net).flatMap((section) => section.map((each) => [each.id, each] as const)));
}

/** Gives the blocks without an id, in order, the unused ids of the lines that have the same key. */
export function identify(blocks: Block[], known: Omit<Block, 'above'>[], keyOf: (line: string) => unknown): void {
  const used = new Set(blocks.map(({ id }) => id));
  const waiting = new Map<unknown, string[]>();
  for (const { id, line } of known.toReversed()) {
    if (id !== undefined && !used.has(id)) append(waiting, keyOf(line), id);
  }
  waiting.delete(undefined);
  for (const block of blocks) block.id ??= waiting.get(keyOf(block.line))?.pop();
}

export const byHead = (line: string): string | undefined => JSON.stringify(headOf(line));

/** The index of the line that declares the fact, the element, or an arc's transition; -1 if there is none. */
export function lineOf(text: string, net: Net, id: Id): number {
  const lines = text.split('\n');
  const facts = lines.flatMap((line, index) => (/^\s*fact\b/i.test(line) ? index : []));
  const fact = facts.find((_, index) => factId(index) === id);
  if (fact !== undefined) return fact;
  const element = findElement(net, byId(net.arcs).get(id)?.transition ?? id);
  if (!element || element.kind === 'arc' || element.kind === 'binding') return -1;
  const kind = element.kind === 'colour' ? element.value.kind : element.kind;
  const head = JSON.stringify({ keyword: KEYWORDS[kind] ?? kind, name: element.value.name });
  return lines.findIndex((line) => byHead(line) === head);
}
