import { Toolbar as Bar } from 'radix-ui';
import { Fragment, useRef, type PointerEvent, type ReactNode } from 'react';
import { NODE_KINDS } from '../../net/edit/add';
import { MODULES } from '../inspector/modules/commands';
import { Button, CommandButton } from '../ui/Button';
import { Menu } from '../ui/Menu';
import { useCamera } from './camera';
import { chooseTool, TOOLS } from './command/tools';
import { VIEW } from './command/view';
import { focusCanvas, SURFACE_ID } from './focus';
import { pointerOf } from './input/pointers';
import { isNodeTool, preview, useCanvas, type Tool } from './state';
import { dropNode } from './tools/drags';
import { writeNote } from './tools/presses';

const GROUPS: Tool[][] = [['select', 'hand'], NODE_KINDS, ['plain', 'inhibitor', 'read', 'reset'], ['note']];

export function Toolbar(): ReactNode {
  return (
    <Bar.Root className="canvas-bar floating" aria-label="Drawing tools">
      {GROUPS.map((tools, index) => (
        <Fragment key={index}>
          {index > 0 && <Bar.Separator className="divider" />}
          {tools.map((tool) => (
            <ToolButton key={tool} tool={tool} />
          ))}
        </Fragment>
      ))}
      <Bar.Button
        className="button quiet canvas-tool"
        aria-label="Module"
        aria-keyshortcuts={MODULES.insert.keys[0]}
        data-key={MODULES.insert.keys[0]}
        title={`Module (${MODULES.insert.keys[0]}): a ready-made one, or one of any net`}
        onClick={MODULES.insert.run}
      >
        <MODULES.insert.icon size={17} aria-hidden />
      </Bar.Button>
    </Bar.Root>
  );
}

function isOverCanvas({ clientX, clientY }: PointerEvent): boolean {
  return Boolean(document.elementFromPoint(clientX, clientY)?.closest(`#${SURFACE_ID}`));
}

/** A click takes up the tool. A node or a note can also be dragged out of its button. */
function ToolButton({ tool }: { tool: Tool }): ReactNode {
  const { label, keys, icon: Icon, meaning } = TOOLS[tool];
  const isChosen = useCanvas((canvas) => canvas.tool === tool);
  const dropped = useRef(false);
  const isHeld = (event: PointerEvent): boolean => event.currentTarget.hasPointerCapture(event.pointerId);
  const dragging = {
    onPointerDown(event: PointerEvent) {
      dropped.current = false;
      if (event.button === 0) event.currentTarget.setPointerCapture(event.pointerId);
    },
    onPointerMove(event: PointerEvent) {
      if (!isHeld(event)) return;
      if (isNodeTool(tool) && isOverCanvas(event)) dropNode(tool).move(pointerOf(event));
      else preview();
    },
    onPointerUp(event: PointerEvent) {
      if (!isHeld(event) || !isOverCanvas(event)) return;
      dropped.current = true;
      focusCanvas({ byPointer: true });
      if (isNodeTool(tool)) dropNode(tool).drop(pointerOf(event));
      else writeNote(pointerOf(event).at);
    },
    onPointerCancel: () => preview(),
  };
  return (
    <Bar.Button
      className="button quiet canvas-tool"
      aria-label={label}
      aria-pressed={isChosen}
      aria-keyshortcuts={keys[0]}
      data-key={keys[0]}
      title={`${label} (${keys[0]})${meaning ? `: ${meaning}` : ''}`}
      // A drag ends in a click too, which a key's click can be told from by its count of 0.
      onClick={({ detail }) => (detail > 0 && dropped.current) || chooseTool(tool)}
      {...((isNodeTool(tool) || tool === 'note') && dragging)}
    >
      <Icon size={17} aria-hidden />
    </Bar.Button>
  );
}

export function ZoomBar(): ReactNode {
  const percent = useCamera(({ zoom }) => Math.round(100 * zoom));
  const { zoomIn, zoomOut, actualSize, fit, selection, snap, minimap } = VIEW;
  return (
    <div className="canvas-bar floating" role="group" aria-label="Zoom" data-repeats>
      <CommandButton command={zoomOut} />
      <Menu
        groups={[
          [actualSize, fit, selection],
          [snap, minimap],
        ]}
      >
        <Button look="quiet" className="canvas-zoom" title="Zoom, grid and minimap">
          {percent}%
        </Button>
      </Menu>
      <CommandButton command={zoomIn} />
      <CommandButton command={fit} />
    </div>
  );
}
