import type { Size } from '../../drawing/geometry';
import { block, tag, textTag, type Attributes } from '../xml/write';

/** What nets and charts are drawn with. The PDF painter knows these elements, with the attributes that they use. */
export interface SvgElement {
  name: 'text' | 'line' | 'rect' | 'circle' | 'polyline' | 'polygon' | 'path';
  attributes: Attributes;
  /** A text's words, or a shape's tooltip. */
  text?: string;
}

export function markupOf({ name, attributes, text }: SvgElement): string {
  if (name === 'text') return textTag(name, attributes, text ?? '');
  return tag(name, attributes, text && textTag('title', {}, text));
}

/** The `svg` element, with its title and its paper under the lines. */
export function svgLines(
  { width, height }: Size,
  title: string,
  paper: string,
  style: Attributes,
  lines: string[],
): string[] {
  const frame = { xmlns: 'http://www.w3.org/2000/svg', width, height, viewBox: `0 0 ${width} ${height}` };
  const ground = [textTag('title', {}, title), tag('rect', { width, height, fill: paper })];
  return block('svg', { ...frame, ...style, 'stroke-linejoin': 'round' }, [...ground, ...lines]);
}
