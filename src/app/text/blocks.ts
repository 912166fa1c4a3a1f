import { meaningSections, type Statement } from '../../formats/spn/write';
import { byId, factId, findElement, moduleAround } from '../../net/elements';
import { tokenize } from '../../net/expression/tokens';
import { append } from '../../net/groups';
import { linksOf } from '../../net/links';
import type { Id, Net } from '../../net/types';

// The text may be half typed, so it is taken apart by patterns and not by the reader.

export const QUOTED = String.raw`"(?:[^"\\]|\\.)*"`;
export const NAME = String.raw`${QUOTED}|[\p{ID_Start}_]\p{ID_Continue}*`;
const HEAD = new RegExp(
  String.raw`^\s*(?:(param|colou?r|subclass|record|var|define|schedule|module|place|port|instance|transition|measure)\b\s*(${NAME})|fact\b|(end)\s*(?:\/\/|$))`,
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
  /** The name of the module that it stands in, or begins or ends. */
  module?: string;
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
  markModules(blocks);
  if (blocks.length === 0) return { head: above, blocks, tail: [] };
  const head = blocks[0].above.splice(0, blocks[0].above.findLastIndex((line) => line.trim() === '') + 1);
  return { head, blocks, tail: above };
}

function markModules(blocks: Omit<Block, 'above'>[]): void {
  const open: string[] = [];
  for (const block of blocks) {
    const head = /^\s*(module|end)\b/i.test(block.line) ? headOf(block.line) : undefined;
    if (head?.keyword === 'module') open.push(head.name);
    block.module = open.at(-1);
    if (head?.keyword === 'end') open.pop();
  }
}

/** The module that is still open at the end of this text. */
export function moduleAtEnd(text: string): string | undefined {
  return outlineOf(`${text}\nplace`).blocks.at(-1)?.module;
}

export function linesIn({ head, blocks, tail }: Outline): string[] {
  return [...head, ...blocks.flatMap(({ above, line }) => [...above, line]), ...tail];
}

/** The line's statement, and the comment at its end with the space before it. */
export function splitComment(line: string): [code: string, comment: string] {
  const code = (line.includes('//') ? CODE.exec(line)?.[0] : undefined) ?? line;
  return [code, line.slice(code.length)];
}

/** What a line declares. A fact has no name, nor has the end of a module. */
export function headOf(line: string): { keyword: string; name: string } | undefined {
  const match = HEAD.exec(line);
  if (!match) return undefined;
  if (!match[1]) return { keyword: match[3] ? 'end' : 'fact', name: '' };
  return {
    keyword: match[1].toLowerCase().replace('color', 'colour').replace('port', 'place'),
    name: tokenize(match[2])[0].text,
  };
}

export type ScopedStatement = Statement & Pick<Block, 'line' | 'module'>;

/** An element that moves into a module is another statement, since its line cannot stay where it was. */
export function statementsOf(net: Net): Map<string, ScopedStatement> {
  const statements = meaningSections(net).flatMap((section) =>
    section.map((each): ScopedStatement => {
      const id = byId(net.modules ?? []).has(section[0].id) ? `${section[0].id} ${each.id}` : each.id;
      return { ...each, id, line: each.text };
    }),
  );
  markModules(statements);
  return new Map(statements.map((each) => [each.id, each]));
}

/** Gives the blocks without an id, in order, the unused ids of the lines that have the same key, in the same module. */
export function identify(
  blocks: Block[],
  known: Omit<Block, 'above'>[],
  keyOf: (line: string) => string | undefined,
): void {
  const scoped = ({ line, module }: Omit<Block, 'above'>): string | undefined => {
    const key = keyOf(line);
    return key && `${JSON.stringify(module)} ${key}`;
  };
  const used = new Set(blocks.map(({ id }) => id));
  const waiting = new Map<unknown, string[]>();
  for (const each of known.toReversed()) {
    if (each.id !== undefined && !used.has(each.id)) append(waiting, scoped(each), each.id);
  }
  waiting.delete(undefined);
  for (const block of blocks) block.id ??= waiting.get(scoped(block))?.pop();
}

export const byHead = (line: string): string | undefined => JSON.stringify(headOf(line));

/** The index of the line that declares the fact, the element, or an arc's transition; -1 if there is none. */
export function lineOf(text: string, net: Net, id: Id): number {
  const lines = text.split('\n');
  const facts = lines.flatMap((line, index) => (/^\s*fact\b/i.test(line) ? index : []));
  const fact = facts.find((_, index) => factId(index) === id);
  if (fact !== undefined) return fact;
  const module = moduleAround(net, id);
  const level = module?.body ?? net;
  const element = findElement(level, byId(linksOf(level)).get(id)?.transition ?? id);
  if (!element || element.kind === 'arc' || element.kind === 'binding') return -1;
  const kind = element.kind === 'colour' ? element.value.kind : element.kind;
  const head = JSON.stringify({ keyword: KEYWORDS[kind] ?? kind, name: element.value.name });
  const blocks = lines.map((line): Omit<Block, 'above'> => ({ line }));
  markModules(blocks);
  return blocks.findIndex(
    (block) => byHead(block.line) === head && (kind === 'module' || block.module === module?.name),
  );
}
