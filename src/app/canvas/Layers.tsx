import type { Context } from 'konva/lib/Context';
import { useCallback, useMemo, type ReactNode } from 'react';
import { Layer, Shape, Stage } from 'react-konva/lib/ReactKonvaCore';
import { grown, overlaps, type Box } from '../../drawing/geometry';
import type { Item } from '../../drawing/items';
import type { Id } from '../../net/types';
import { useCaveats } from '../files/Caveats';
import { useEditor } from '../store/editor';
import { markedAt } from '../store/levels';
import { useOverlay } from '../store/overlay';
import { useProblems } from '../store/problems';
import { useCamera, visibleBox } from './camera';
import { useFlight } from './flight';
import { figuresOnLevel, idsOnLevel, markingOnLevel, useOnLevel } from './on-level';
import { paintNet, type Marks } from './paint/net';
import { paintAids, paintFlight, paintHandles, paintLifted, SELECTED_OPACITY } from './paint/over';
import { isSketchy, useCanvasColours, type Pen } from './paint/pen';
import { paintGrid, paintHalos } from './paint/under';
import { useScene } from './scene';
import { useCanvas, usePreview } from './state';
import { handles } from './tools/handles';

/** Halos and figures reach this far beyond the bounds of their items. */
const OVERHANG = 80;

/** Three layers, so that a hover or a drag never repaints the net itself. */
export function Layers(): ReactNode {
  const { width, height } = useCamera();
  if (width === 0 || height === 0) return null;
  return (
    <Stage width={width} height={height} listening={false} className="canvas-stage">
      <UnderLayer />
      <NetLayer />
      <OverLayer />
    </Stage>
  );
}

/** A layer that is one Konva shape, painted again whenever `paint` is another function. */
function Painted({ paint }: { paint: (pen: Pen, view: Box) => void }): ReactNode {
  const camera = useCamera();
  const colours = useCanvasColours();
  const { x, y, zoom } = camera;
  const sketchy = isSketchy(useScene().scene, zoom);
  const sceneFunc = useCallback(
    (context: Context) =>
      paint({ context: context._context, colours, zoom, sketchy }, grown(visibleBox(camera), OVERHANG)),
    [paint, colours, zoom, sketchy, camera],
  );
  return (
    <Layer listening={false}>
      <Shape x={x} y={y} scaleX={zoom} scaleY={zoom} sceneFunc={sceneFunc} />
    </Layer>
  );
}

function useMarks(): Marks {
  const during = useFlight(({ flight }) => flight?.during);
  const marking = useOnLevel(
    markingOnLevel,
    useOverlay((overlay) => during ?? overlay.marking),
  );
  const enabled = useOnLevel(
    idsOnLevel,
    useOverlay((overlay) => (during ? undefined : overlay.enabled)),
  );
  const figures = useOnLevel(
    figuresOnLevel,
    useOverlay((overlay) => overlay.figures),
  );
  const problems = useProblems();
  const wrong = useMemo(() => new Set(problems.map(markedAt)), [problems]);
  const faulty = useOnLevel(idsOnLevel, wrong) ?? wrong;
  const caveats = useCaveats();
  const changed = useMemo(
    () => new Set(caveats.flatMap(({ owner, accepted }) => (owner && !accepted ? owner.value.id : []))),
    [caveats],
  );
  return useMemo(() => ({ marking, enabled, figures, faulty, changed }), [marking, enabled, figures, faulty, changed]);
}

function UnderLayer(): ReactNode {
  const scene = useScene();
  const selection = useEditor((editor) => editor.selection);
  const highlight = useOnLevel(
    idsOnLevel,
    useOverlay((overlay) => overlay.highlight),
  );
  const picked = useOnLevel(
    idsOnLevel,
    useOverlay((overlay) => overlay.picking?.picked ?? overlay.followed),
  );
  const firing = useFlight(({ flight }) => flight?.transition);
  const hovered = useCanvas((canvas) => canvas.hovered);
  const lifted = useCanvas((canvas) => canvas.lifted);
  const snap = useCanvas((canvas) => canvas.snap);
  const { enabled, faulty, changed } = useMarks();
  const paint = (pen: Pen, view: Box): void => {
    const shown = (ids: Iterable<Id> = []): Item[] =>
      [...ids].flatMap((id) => scene.partsOf(id)).filter((item) => !lifted?.has(item) && overlaps(item.bounds, view));
    if (snap) paintGrid(pen, view);
    paintHalos(pen, shown(hovered ? [hovered] : []), pen.colours.accent, 0.15);
    paintHalos(pen, shown(changed), pen.colours.warning, 0.35);
    paintHalos(pen, shown(faulty), pen.colours.error, 0.35);
    paintHalos(pen, shown(firing ? [firing] : enabled), pen.colours.enabled, 0.7);
    paintHalos(pen, shown(selection), pen.colours.accent, SELECTED_OPACITY);
    paintHalos(pen, shown(highlight ?? picked), pen.colours.highlight, 0.75);
  };
  return <Painted paint={paint} />;
}

function NetLayer(): ReactNode {
  const scene = useScene();
  const lifted = useCanvas((canvas) => canvas.lifted);
  const marks = useMarks();
  const paint = useCallback(
    (pen: Pen, view: Box) => {
      const items = scene.within(view);
      paintNet(pen, scene, lifted ? items.filter((item) => !lifted.has(item)) : items, marks);
    },
    [scene, lifted, marks],
  );
  return <Painted paint={paint} />;
}

function OverLayer(): ReactNode {
  const scene = useScene();
  const selection = useEditor((editor) => editor.selection);
  const shown = usePreview();
  const { flight, share } = useFlight();
  const marks = useMarks();
  // The handles follow the tool and the pointer.
  useCanvas();
  const paint = (pen: Pen, view: Box): void => {
    paintLifted(pen, shown, { scene, view, selection, marks });
    paintAids(pen, shown);
    if (!shown.box) paintHandles(pen, handles());
    if (flight) paintFlight(pen, scene, flight, share);
  };
  return <Painted paint={paint} />;
}
