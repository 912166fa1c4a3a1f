import { tag, textTag, type Attributes } from '../xml/write';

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
