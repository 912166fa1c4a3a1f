import { FONT_FAMILY, LINE_WIDTH, PRINT_COLOURS, type Path, type Shape } from '../../drawing/shapes';
import type { Id, Net, Point } from '../../net/types';
import { xmlDocument } from '../xml/write';
import { rounded, shapesOn, stackedSheets } from './sheet';
import { markupOf, svgLines, type SvgElement } from './svg-element';

/** A standalone vector picture of every page. */
export function writeSvg(net: Net, module?: Id): string {
  const { sheets, ...size } = stackedSheets(net, module);
  const style = { 'font-family': FONT_FAMILY, 'stroke-width': LINE_WIDTH };
  const lines = sheets.flatMap(shapesOn).map(elementOf).map(markupOf);
  return xmlDocument(svgLines(size, net.name, PRINT_COLOURS.paper, style, lines));
}

export function elementOf(shape: Shape): SvgElement {
  const fill = shape.fill ? PRINT_COLOURS[shape.fill] : 'none';
  if (shape.kind === 'text') {
    const { x, y, size, anchor, text } = shape;
    const attributes = { x: rounded(x), y: rounded(y), 'font-size': size, 'text-anchor': anchor, fill };
    return { name: 'text', attributes, text };
  }
  const paint = { fill, stroke: shape.stroke && PRINT_COLOURS[shape.stroke] };
  if (shape.kind === 'path') return { name: 'path', attributes: { d: pathData(shape), ...paint } };
  return { name: 'circle', attributes: { cx: rounded(shape.x), cy: rounded(shape.y), r: shape.radius, ...paint } };
}

function pathData({ start, segments, closed }: Path): string {
  const pair = ({ x, y }: Point): string => `${rounded(x)} ${rounded(y)}`;
  const steps = segments.map(({ to, controls }) =>
    controls ? `C${[...controls, to].map(pair).join(' ')}` : `L${pair(to)}`,
  );
  return `M${pair(start)}${steps.join('')}${closed ? 'Z' : ''}`;
}
