import { memo, type ReactNode } from 'react';
import { boxAt } from '../../drawing/geometry';
import { countInPlace, isPlace } from '../../drawing/nodes';
import { middleOf, type Item } from '../../drawing/items';
import { describeElement } from '../../net/elements';
import type { Id } from '../../net/types';
import { useEditor } from '../store/editor';
import { useOverlay } from '../store/overlay';
import { useCamera } from './camera';
import { figuresOnLevel, idsOnLevel, markingOnLevel, useOnLevel } from './on-level';
import { useScene } from './scene';

/** On a larger page only the selected element is mirrored, and the list of the net serves for the rest. */
const MOST_ITEMS = 600;

export function spokenId(id: Id): string {
  return `drawn-${id}`;
}

/** Mirrors the drawing in unseen elements at the same spots, for screen readers and for exploring by touch. */
export function Spoken(): ReactNode {
  const { x, y, zoom } = useCamera();
  return (
    <div className="canvas-spoken" style={{ transform: `translate(${x}px, ${y}px) scale(${zoom})` }}>
      <Mirrors />
    </div>
  );
}

const Mirrors = memo(function Mirrors(): ReactNode {
  const scene = useScene();
  const { level: net, selection } = useEditor();
  const marking = useOnLevel(
    markingOnLevel,
    useOverlay((overlay) => overlay.marking),
  );
  const figures = useOnLevel(
    figuresOnLevel,
    useOverlay((overlay) => overlay.figures),
  );
  const enabled = useOnLevel(
    idsOnLevel,
    useOverlay((overlay) => overlay.enabled),
  );
  const picked = useOnLevel(
    idsOnLevel,
    useOverlay((overlay) => overlay.picking?.picked),
  );
  const { items } = scene.scene;
  const [first] = selection;
  const isDrawn = (item: Item): boolean => item.kind !== 'label' && item.kind !== 'tokens';
  const mirrored = (items.length <= MOST_ITEMS ? items : scene.partsOf(first)).filter(isDrawn);
  const describe = (item: Item): string => {
    const shown = marking?.get(item.id);
    const total = typeof shown === 'object' ? shown.total : shown;
    const spelled = typeof shown === 'object' && shown.total > 0 ? shown.text : undefined;
    const count = spelled ?? (total === Infinity ? countInPlace(total) : total);
    const tokens = item.kind === 'node' && isPlace(item.node) && `tokens ${count ?? item.node.tokens}`;
    const texts = (scene.part(item.id, 'label') ?? item).shapes.filter((shape) => shape.kind === 'text');
    const details = texts.slice(item.kind === 'node' ? 1 : 0).map(({ text }) => text);
    const figure = figures?.get(item.id);
    const states = [
      enabled?.has(item.id) && 'enabled',
      picked?.has(item.id) && 'picked',
      selection.has(item.id) && 'selected',
    ];
    const inner =
      item.kind === 'node' && item.ports
        ? item.shapes.flatMap((shape) => (shape.kind === 'text' ? shape.text : []))
        : [];
    return [tokens, ...inner, ...details, figure && `result ${figure}`, ...states].filter(Boolean).join(', ');
  };
  return (
    <>
      {selection.size === 1 && !mirrored.some(({ id }) => id === first) && (
        <div id={spokenId(first)} role="img" aria-label={describeElement(net, first)} />
      )}
      {mirrored.map((item) => {
        const { x, y, width, height } =
          item.kind === 'arc' ? boxAt(middleOf(item), { width: 12, height: 12 }) : item.bounds;
        return (
          <div
            key={item.id}
            id={spokenId(item.id)}
            role="img"
            aria-label={item.kind === 'note' ? 'note' : describeElement(net, item.id)}
            aria-description={describe(item)}
            style={{ left: x, top: y, width, height }}
          />
        );
      })}
    </>
  );
});
