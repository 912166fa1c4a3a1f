import { outlineTokens, writeTokens, type WrittenToken } from '../net/records/outline';
import { clauseIn, clausesOf, TIMING_CLAUSES, type ClauseValues } from '../net/timing-clauses';
import type { Arc, Place, Point, Source, Transition } from '../net/types';
import { boxAt, centreOf, dot, type Box, type Size } from './geometry';
import { fitsInPlace, isBox, isPlace, type NetNode } from './nodes';
import { ANCHOR_SHARE, textWidth, type Text } from './shapes';

export type TextLine = Pick<Text, 'text' | 'size' | 'fill'>;

export const NAME_SIZE = 13;
const DETAIL_SIZE = 11;
const LINE_HEIGHT = 1.25;
const LONGEST_DETAIL = 34;
const LONGEST_FIELD = 22;
const MOST_LINES = 6;
const GAP = 4;

export const BELOW: Point = { x: 0, y: 1 };
const SLANT = Math.SQRT1_2;
/** The sides of a node where its label may stand, the best first. */
const SIDES: Point[] = [
  BELOW,
  { x: 0, y: -1 },
  { x: 1, y: 0 },
  { x: -1, y: 0 },
  { x: SLANT, y: SLANT },
  { x: SLANT, y: -SLANT },
  { x: -SLANT, y: SLANT },
  { x: -SLANT, y: -SLANT },
];

/** The name, and under it whatever differs from the default. */
export function nodeLines(node: NetNode): TextLine[] {
  const details = isPlace(node)
    ? [
        node.port === true && 'port',
        tokenDetail(node),
        node.order !== undefined && `order ${node.order}`,
        node.capacity !== undefined && `capacity ${node.capacity}`,
      ]
    : isBox(node)
      ? node.instance.arguments.map(({ name, value }) => `${name} = ${value}`)
      : transitionDetails(node);
  const row = isPlace(node) ? node.row : isBox(node) ? node.instance.row : undefined;
  return [
    { text: oneLine(row === undefined ? node.name : `${node.name}[${row}]`), size: NAME_SIZE, fill: 'ink' },
    ...details.filter((d) => d !== false).map(detail),
  ];
}

function tokenDetail({ domain, tokens }: Place): string | false {
  if (domain === undefined) return !fitsInPlace(tokens) && `tokens ${tokens}`;
  const text = `${domain} = ${tokens}`;
  // The beginning of a list of records would say less than the dots do.
  return tokens.trim() === '0' || (text.length > LONGEST_DETAIL && givesFields(tokens)) ? domain : text;
}

/** The timing and the guard, as far as they differ from the default. */
export function transitionDetails({ timing, guard, restarts }: Transition): string[] {
  const values: ClauseValues = timing;
  const clauses = clausesOf(timing.kind).flatMap((name) => {
    const value = values[name]?.trim();
    if (value === undefined || (name !== 'rate' && name !== 'every' && value === clauseIn(timing.kind, name).standard))
      return [];
    return 'flag' in TIMING_CLAUSES[name] ? name : `${name} ${value.replace(/^inf$/i, '∞')}`;
  });
  if (restarts !== undefined) clauses.push(`restarts ${restarts}`);
  if (guard !== undefined) clauses.push(`when ${guard}`);
  return 'distribution' in timing ? [`${timing.distribution}(${timing.arguments.join(', ')})`, ...clauses] : clauses;
}

/** The weight unless it is 1, the index in a row, and the share of the arc's bag. `siblings` are all the arcs of its transition. */
export function arcLines(arc: Arc, shares: Transition['shares'], siblings: Arc[]): TextLine[] {
  const weighted = arc.kind !== 'reset' && arc.weight.trim() !== '1';
  const lines: TextLine[] = (weighted ? inscriptionLines(arc.weight) : []).map((text) => ({
    ...detail(text),
    size: NAME_SIZE - 1,
    fill: 'ink',
  }));
  if (arc.index !== undefined) lines.push({ ...detail(`at [${arc.index}]`), fill: 'ink' });
  if (arc.kind !== 'output' || !shares) return lines;
  const bags = siblings.filter(({ kind }) => kind === 'output').map(({ bag = 0 }) => bag);
  // Where a bag has several arcs, the share alone may not tell which belong together.
  const name = new Set(bags).size < bags.length ? `bag ${(arc.bag ?? 0) + 1} ` : '';
  return [...lines, detail(`${name}[${shares.at(arc.bag ?? 0) ?? '?'}]`)];
}

function oneLine(text: string): string {
  return text.replace(/\s+/g, ' ').trim();
}

export function shortened(text: string, longest: number): string {
  return text.length > longest ? `${text.slice(0, longest).replace(/.$/u, '')}…` : text;
}

function detail(source: string): TextLine {
  return { text: shortened(oneLine(source), LONGEST_DETAIL), size: DETAIL_SIZE, fill: 'muted' };
}

export function givesFields(tokens: Source): boolean {
  return tokens.includes(':') && (outlineTokens(tokens) ?? []).some(({ fields }) => fields.length > 0);
}

/** Long tokens with data have a line for each field, or else for each token, with the names of its fields alone. */
function inscriptionLines(source: Source): string[] {
  const text = oneLine(source);
  const terms = text.length > LONGEST_FIELD && givesFields(text) ? outlineTokens(text) : undefined;
  if (!terms) return [text];
  const named = (term: WrittenToken): WrittenToken => ({ ...term, fields: term.fields.map(([name]) => [name, '']) });
  const [first] = terms;
  const lines =
    terms.length > 1
      ? terms.map((term, at) => `${at > 0 ? '+ ' : ''}${writeTokens([named(term)])}`)
      : [
          writeTokens([{ ...first, fields: [['_', '']] }]).replace(/ ?_\)?>$/, ''),
          ...first.fields.map(([name, value], at, { length }) => {
            const end = at + 1 < length ? ',' : first.isNew ? ')>' : '>';
            return shortened(`${name}: ${value}`, LONGEST_FIELD) + end;
          }),
        ];
  return lines.length > MOST_LINES ? [...lines.slice(0, MOST_LINES - 1), '…'] : lines;
}

export function sizeOfLines(lines: TextLine[]): Size {
  return {
    width: lines.reduce((widest, { text, size }) => Math.max(widest, textWidth(text, size)), 0),
    height: lines.reduce((sum, { size }) => sum + size * LINE_HEIGHT, 0),
  };
}

/** The room that a node's label takes, for a layout to leave. It stands below the node when no arc is in the way. */
export function labelSize(node: NetNode): Size {
  return sizeOfLines(nodeLines(node));
}

/** The first side that is well clear of these directions, or else the clearest. */
export function clearSide(taken: Point[]): Point {
  const wellClear = 0.6;
  let best = { side: BELOW, crowding: Infinity };
  for (const side of SIDES) {
    const crowding = taken.reduce((most, direction) => Math.max(most, dot(side, direction)), -1);
    if (crowding <= wellClear) return side;
    if (crowding < best.crowding - 0.01) best = { side, crowding };
  }
  return best.side;
}

/** A box of this size next to another, on the side to which a unit direction points. */
export function boxBeside(box: Box, side: Point, size: Size): Box {
  const { x, y } = centreOf(box);
  const lean = (share: number): number => Math.max(-1, Math.min(1, share / SLANT));
  const centre = {
    x: x + side.x * (box.width / 2 + GAP) + (lean(side.x) * size.width) / 2,
    y: y + side.y * (box.height / 2 + GAP) + (lean(side.y) * size.height) / 2,
  };
  return boxAt(centre, size);
}

/** Text beside something is set flush towards it. */
export function anchorFor(side: Point): Text['anchor'] {
  return Math.abs(side.x) < 0.5 ? 'middle' : side.x > 0 ? 'start' : 'end';
}

export function textShapes(lines: TextLine[], box: Box, anchor: Text['anchor']): Text[] {
  const x = box.x + box.width * ANCHOR_SHARE[anchor];
  let top = box.y;
  return lines.map((line) => {
    const y = top + 0.96 * line.size;
    top += line.size * LINE_HEIGHT;
    return { kind: 'text', x, y, anchor, ...line };
  });
}
