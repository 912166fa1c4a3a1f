import { HUES, PRINT_COLOURS } from '../../drawing/shapes';
import { drawHeatMap } from './heat-map';
import { drawIntervals } from './intervals';
import { drawPlot } from './plot';
import { drawRanking } from './ranking';
import { COLOURS } from './scales';
import type { Sheet } from './sheet';
import type { Figure, Palette } from './types';

export const PRINT_WIDTH = 560;
export const PRINT_PALETTE: Palette = {
  paper: PRINT_COLOURS.paper,
  text: PRINT_COLOURS.ink,
  muted: PRINT_COLOURS.muted,
  grid: '#dcdfe4',
  series: Object.values(HUES).slice(0, COLOURS),
};

/** Returns the height. */
export function drawFigure(sheet: Sheet, figure: Figure): number {
  if (figure.kind === 'heat') return drawHeatMap(sheet, figure);
  if (figure.kind === 'intervals') return drawIntervals(sheet, figure);
  return figure.kind === 'ranking' ? drawRanking(sheet, figure) : drawPlot(sheet, figure);
}
