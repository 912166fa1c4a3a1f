import { boxAround, grown, minus, moved, ORIGIN, plus, type Size } from '../../drawing/geometry';
import { buildScene, type Item } from '../../drawing/scene';
import { boundsOf, type Shape, type Text } from '../../drawing/shapes';
import { bodyOf } from '../../net/edit/body';
import type { Id, Net, Page, Point } from '../../net/types';

/** One page's scene, with a margin round it. */
export interface PageSheet extends Size {
  items: Item[];
  /** The names of its module and its page, where there are several. */
  heading: Text[];
  /** Takes a point of the scene to the picture, whose origin is its top left corner. */
  offset: Point;
}

const MARGIN = 16;
const HEADING = { size: 15, above: 24 };
const POINTS_PER_PIXEL = 0.75;
/** A PDF page may have 14,400 points a side, and TeX's lengths end soon after. */
const MOST_POINTS = 14_000;

/** The net's pages and then those of its modules, or the pages of one module. */
export function pageSheets(net: Net, only?: Id): PageSheet[] {
  const { modules = [] } = net;
  const sheets = (level: Net, name?: string): PageSheet[] =>
    level.pages.map((page) =>
      sheetOf(level, page, [name ?? [], level.pages.length > 1 ? page.name : []].flat().join(': ')),
    );
  if (only !== undefined) return sheets(bodyOf(net, only));
  const own = sheets(net).filter(({ items }) => items.length > 0 || modules.length === 0);
  return [...own, ...modules.flatMap(({ id, name }) => sheets(bodyOf(net, id), `module ${name}`))];
}

/** All pages in one picture, one under another. */
export function stackedSheets(net: Net, module?: Id): Size & { sheets: PageSheet[] } {
  const stack = { width: 0, height: 0, sheets: pageSheets(net, module) };
  for (const sheet of stack.sheets) {
    sheet.offset.y += stack.height;
    stack.width = Math.max(stack.width, sheet.width);
    stack.height += sheet.height;
  }
  return stack;
}

function sheetOf(net: Net, page: Page, text: string): PageSheet {
  const { items, bounds } = buildScene(net, page);
  const [x, y] = [bounds.x, bounds.y - HEADING.above];
  const name: Text = { kind: 'text', x, y, text, size: HEADING.size, anchor: 'start', fill: 'muted' };
  const heading = text === '' ? [] : [name];
  const box = grown(boxAround([bounds, ...heading.map(boundsOf)]), MARGIN);
  return { width: Math.ceil(box.width), height: Math.ceil(box.height), items, heading, offset: minus(ORIGIN, box) };
}

/** From the back to the front, where they stand in the picture. */
export function shapesOn({ items, heading, offset }: PageSheet): Shape[] {
  return [...heading, ...items.flatMap((item) => item.shapes)].map((shape) => shifted(shape, offset));
}

function shifted(shape: Shape, offset: Point): Shape {
  if (shape.kind !== 'path') return moved(shape, offset);
  const segments = shape.segments.map(({ to, controls }) => ({
    to: plus(to, offset),
    controls: controls && ([plus(controls[0], offset), plus(controls[1], offset)] as [Point, Point]),
  }));
  return { ...shape, start: plus(shape.start, offset), segments };
}

/** Points of print to each pixel: the size on the screen, unless that is more than a page can be. */
export function printScale({ width, height }: Size): number {
  return Math.min(POINTS_PER_PIXEL, MOST_POINTS / Math.max(width, height));
}

/** A length as it is written: to a hundredth. */
export function rounded(value: number): number {
  return Math.round(value * 100) / 100;
}

/** The warning for a format that has no way to show these characters. */
export function lackingCharacters(characters: Set<string>, what: string): string[] {
  if (characters.size === 0) return [];
  return [`${what} ${[...characters].slice(0, 20).join(' ')}; SVG shows every script`];
}
