import { pointAlong } from '../../../drawing/geometry';
import { textShapes } from '../../../drawing/labels';
import { heldShapes, isPlace } from '../../../drawing/nodes';
import type { Item, NodeItem } from '../../../drawing/items';
import type { SceneIndex } from '../../../drawing/scene-index';
import { circle } from '../../../drawing/shapes';
import type { Id } from '../../../net/types';
import type { Overlay } from '../../store/overlay';
import { figureBeside } from '../figure';
import { inked, paintItems, paintShapes, type Pen } from './pen';

/** What the panels and the checker add to the drawing. */
export interface Marks extends Pick<Overlay, 'marking' | 'enabled'> {
  figures?: ReadonlyMap<Id, string>;
  faulty: ReadonlySet<Id>;
  /** The nodes with a caveat that is not accepted. */
  changed: ReadonlySet<Id>;
}

export function paintNet(pen: Pen, scene: SceneIndex, items: Item[], marks: Marks): void {
  const { marking, enabled, figures, faulty, changed } = marks;
  paintItems(pen, marking ? items.filter(({ kind }) => kind !== 'tokens') : items);
  if (pen.sketchy) return;
  const lit = { ...pen, colours: { ...pen.colours, paper: pen.colours.lit } };
  for (const item of items) {
    if (item.kind !== 'node') continue;
    if (enabled?.has(item.id)) paintShapes(lit, item.shapes);
    const held = marking && isPlace(item.node) ? (marking.get(item.id) ?? 0) : undefined;
    if (held !== undefined) paintShapes(pen, heldShapes(item.at, held));
    // Hues repeat, and not everyone can tell them apart, so coloured tokens are spelled out too.
    const figure = typeof held === 'object' ? held.text : figures?.get(item.id);
    if (figure) paintFigure(pen, scene, item, figure);
  }
  for (const item of items) {
    if (faulty.has(item.id)) paintWarning(pen, item, pen.colours.error);
    else if (changed.has(item.id)) paintWarning(pen, item, pen.colours.warning);
  }
}

function paintFigure(pen: Pen, scene: SceneIndex, node: NodeItem, text: string): void {
  const { lines, box } = figureBeside(scene, node, text);
  const { context, colours } = pen;
  context.fillStyle = colours.chip;
  context.beginPath();
  context.roundRect(box.x - 4, box.y - 1, box.width + 8, box.height + 2, 8);
  context.fill();
  paintShapes(inked(pen, colours.accent), textShapes(lines, box, 'middle'));
}

function paintWarning(pen: Pen, item: Item, colour: string): void {
  if (item.kind !== 'node' && item.kind !== 'arc') return;
  const { x, y, width } = item.bounds;
  const at = item.kind === 'arc' ? pointAlong(item.line, 0.3).at : { x: x + width, y };
  paintShapes(inked(pen, colour), [
    circle(at, 7, { fill: 'ink', stroke: 'paper' }),
    { kind: 'text', x: at.x, y: at.y + 4, text: '!', size: 11, anchor: 'middle', fill: 'paper' },
  ]);
}
