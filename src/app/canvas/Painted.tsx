import { useLayoutEffect, useRef, type ReactNode } from 'react';
import { grown, type Box } from '../../drawing/geometry';
import { useCamera, visibleBox } from './camera';
import { isSketchy, useCanvasColours, type Pen } from './paint/pen';
import { useScene } from './scene';

/** Halos and figures reach this far beyond the bounds of their items. */
const OVERHANG = 80;

/** A layer that is painted again whenever `paint` is another function, at most once in a frame. */
export function Painted({ paint }: { paint: (pen: Pen, view: Box) => void }): ReactNode {
  const camera = useCamera();
  const colours = useCanvasColours();
  const sketchy = isSketchy(useScene().scene, camera.zoom);
  const canvas = useRef<HTMLCanvasElement>(null);
  const due = useRef<() => void>(undefined);
  useLayoutEffect(() => {
    if (!due.current) requestAnimationFrame(() => due.current?.());
    due.current = () => {
      due.current = undefined;
      const context = canvas.current?.getContext('2d');
      if (!context) return;
      const { x, y, zoom } = camera;
      const [width, height] = [camera.width, camera.height].map((side) => Math.round(side * devicePixelRatio));
      if (context.canvas.width !== width || context.canvas.height !== height)
        Object.assign(context.canvas, { width, height });
      context.reset();
      context.scale(devicePixelRatio, devicePixelRatio);
      context.transform(zoom, 0, 0, zoom, x, y);
      paint({ context, colours, zoom, sketchy }, grown(visibleBox(camera), OVERHANG));
    };
  }, [paint, colours, sketchy, camera]);
  return <canvas ref={canvas} className="canvas-layer" style={{ width: camera.width, height: camera.height }} />;
}
