import { times } from '../../../drawing/geometry';
import { moveElements } from '../../../net/edit/arrange';
import type { Point } from '../../../net/types';
import { editSelection } from '../actions';
import { panBy } from '../camera';
import { canCopy } from '../clipboard';
import { isForCanvas, SURFACE_ID } from '../focus';
import { beginNumber } from '../numbers';
import { useCanvas } from '../state';
import { stepTowards } from '../tools/keyboard';
import { GRID } from '../tools/snap';

const ARROWS: Partial<Record<string, Point>> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};
const PAN_STEP = 40;
const SHIFT_FACTOR = 5;
/** The minus key zooms out. A digit so soon after it begins a negative number, which must not lose its sign. */
const SIGN_MILLISECONDS = 1000;

let minusAt = -Infinity;

/** The keys that are no commands: digits, arrows and the space bar. */
export function onKeyDown(event: KeyboardEvent): void {
  const sign = event.timeStamp - minusAt < SIGN_MILLISECONDS ? '-' : '';
  minusAt = event.key === '-' && isForCanvas(event) ? event.timeStamp : -Infinity;
  if (event.defaultPrevented || event.altKey || !isForCanvas(event)) return;
  const { key, target } = event;
  const modified = event.ctrlKey || event.metaKey;
  if (/^[\d.,]$/.test(key) && !modified && beginNumber(sign + key)) event.preventDefault();
  // Elsewhere, the arrows and the space bar work the control that has the focus.
  if (target !== document.body && target !== document.getElementById(SURFACE_ID)) return;
  const direction = ARROWS[key];
  if (direction) onArrow(direction, modified, event.shiftKey ? SHIFT_FACTOR : 1);
  else if (key === ' ') useCanvas.setState({ panning: true });
  else return;
  event.preventDefault();
}

export function onKeyUp({ key }: KeyboardEvent): void {
  if (key === ' ') stopPanning();
}

export function stopPanning(): void {
  useCanvas.setState({ panning: false });
}

function onArrow(direction: Point, modified: boolean, factor: number): void {
  const { linking, snap } = useCanvas.getState();
  const by = times(direction, factor * (snap ? GRID : 1));
  if (modified || linking !== undefined) stepTowards(direction);
  else if (canCopy()) editSelection('Nudge', (...selection) => moveElements(...selection, by), 'nudge');
  else panBy(times(direction, -factor * PAN_STEP));
}
