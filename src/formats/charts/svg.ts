import { markupOf, svgLines } from '../pictures/svg-element';
import { block } from '../xml/write';
import { drawFigure, PRINT_PALETTE, PRINT_WIDTH } from './draw';
import { FONT_SIZE, Sheet, shortened } from './sheet';
import type { Figure, Palette } from './types';

const TITLE_HEIGHT = 28;

interface Look {
  width?: number;
  palette?: Palette;
  /** Whether the figure's label is written above it. */
  titled?: boolean;
}

/** A chart as one `svg` element, which serves as a file and inside HTML alike. */
export function chartSvg(
  figure: Figure,
  { width = PRINT_WIDTH, palette = PRINT_PALETTE, titled = true }: Look = {},
): string {
  const sheet = new Sheet(width, palette);
  const top = titled ? TITLE_HEIGHT : 0;
  if (titled) {
    const style = { fill: palette.text, 'font-weight': 'bold' };
    sheet.text(shortened(figure.label, 0.95 * width), width / 2, -top / 2, 'middle', style);
  }
  const height = Math.ceil(top + drawFigure(sheet, figure));
  const style = {
    role: 'img',
    'aria-label': figure.label,
    'font-family': 'Helvetica, Arial, sans-serif',
    'font-size': FONT_SIZE,
  };
  const lines = block('g', { transform: `translate(0 ${top})` }, sheet.marks.map(markupOf));
  return svgLines({ width, height }, figure.label, palette.paper, style, lines).join('\n');
}
