import type { ReactNode } from 'react';
import { middleOf } from '../../drawing/items';
import type { SceneIndex } from '../../drawing/scene-index';
import { describeProblem } from '../../net/errors';
import type { Id } from '../../net/types';
import { currentLevel, useEditor, onlySelected } from '../store/editor';
import { markedAt, shownAs } from '../store/levels';
import { useOverlay } from '../store/overlay';
import { useProblems } from '../store/problems';
import { toScreen, useCamera } from './camera';
import { TOOLS } from './command/tools';
import { slotOf } from './numbers';
import { useScene } from './scene';
import { isArcTool, useCanvas, type Tool } from './state';

const PROBLEMS_SHOWN = 3;

function toolHint(tool: Tool): string | undefined {
  const { label, meaning } = TOOLS[tool];
  if (!meaning) return undefined;
  const how = isArcTool(tool) ? 'Drag from node to node' : 'Click to add one';
  return `${label}: ${meaning}. ${how}; Esc ends.`;
}

function selectionHint(scene: SceneIndex, id: Id): string | undefined {
  const own = scene.own(id);
  if (own?.kind === 'arc' && own.arc.port !== undefined)
    return 'It binds a port to a place. Delete it to free the port.';
  if (own?.kind === 'node' && own.ports)
    return 'Double-click opens it. Drag from a port to bind it. Type a number for a row.';
  if (own?.kind === 'arc') return 'Drag the arc to bend it. Type a number to set its weight.';
  if (own?.kind !== 'node') return undefined;
  const noun = slotOf(currentLevel(), id)?.noun;
  return `Drag an arrow for an arc. ${noun ? `Type a number to set the ${noun}. ` : ''}Enter renames.`;
}

/** Says what the marking on show is, what can be done next, and on an empty page how to begin. */
export function Hints(): ReactNode {
  const scene = useScene();
  const caption = useOverlay((overlay) => overlay.caption);
  const prompt = useOverlay((overlay) => overlay.picking?.prompt);
  const only = useEditor(onlySelected);
  const tool = useCanvas((canvas) => canvas.tool);
  const isLinking = useCanvas((canvas) => canvas.linking !== undefined);
  const isTyping = useCanvas((canvas) => canvas.typing !== undefined);
  const hint = isLinking
    ? 'End the arc on a node, or on empty canvas to add one. By keys: arrows, then Enter.'
    : (toolHint(tool) ??
      (only === undefined || isTyping || caption || prompt ? undefined : selectionHint(scene, only)));
  return (
    <>
      {caption && <p className="canvas-caption">{caption}</p>}
      {prompt && <p className="canvas-caption">{prompt}</p>}
      {hint && <p className="canvas-hint">{hint}</p>}
      {scene.scene.items.length === 0 && tool === 'select' && !isTyping && (
        <div className="canvas-start">
          <strong>Draw a net</strong>
          <ol>
            <li>Double-click here for a place, or drag a shape out of the toolbar.</li>
            <li>Drag one of its arrow handles to empty canvas to get an arc and a transition.</li>
            <li>Select anything and type a number to set its tokens, rate or weight.</li>
          </ol>
        </div>
      )}
    </>
  );
}

/** The mistakes of the element under the pointer. */
export function ProblemTip(): ReactNode {
  const scene = useScene();
  const hovered = useCanvas((canvas) => canvas.hovered);
  const width = useCamera((camera) => camera.width);
  const problems = useProblems().filter(
    (problem) => hovered !== undefined && shownAs(markedAt(problem)).includes(hovered),
  );
  const own = hovered === undefined ? undefined : scene.own(hovered);
  if (!own || problems.length === 0) return null;
  const { x, y } = toScreen({ ...middleOf(own), ...(own.kind !== 'arc' && { y: own.bounds.y }) });
  // It leans towards the middle, so that it stays on the canvas.
  const style = { left: x, top: y, translate: `${(-100 * x) / width}% calc(-100% - 24px)` };
  return (
    <div className="canvas-tip floating" role="tooltip" style={style}>
      {problems.slice(0, PROBLEMS_SHOWN).map((problem, index) => (
        <p key={index}>{describeProblem(problem)}</p>
      ))}
    </div>
  );
}
