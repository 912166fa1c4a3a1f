import { ChevronRight } from 'lucide-react';
import { ContextMenu } from 'radix-ui';
import {
  Fragment,
  useImperativeHandle,
  useRef,
  type ComponentProps,
  type MouseEvent,
  type ReactNode,
  type Ref,
} from 'react';
import { select, useEditor } from '../store/editor';
import { isAvailable, type Command } from '../ui/command';
import { CommandLine } from '../ui/DropdownMenu';
import { focusCanvas } from './focus';
import { pointerOf } from './input/pointers';
import { menuAt, type MenuEntry } from './command/menu';
import type { Pointer } from './tools/gesture';
import { cancelGesture } from './tools/machine';
import { itemUnder } from './tools/presses';

type Handlers = Ref<ComponentProps<'div'>>;

/** The surface is there before the menu is loaded, so it cannot be the trigger's child, and is handed its handlers. */
function Relay({ to, ...handlers }: { to: Handlers }): ReactNode {
  useImperativeHandle(to, () => handlers);
  return null;
}

/** A right click, a long press or the menu key opens it. */
export function CanvasMenu({ handlers }: { handlers: Handlers }): ReactNode {
  const pressed = useRef<Pointer>(undefined);
  const chosen = useRef<Command>(undefined);
  const remember = (event: MouseEvent): void => {
    pressed.current = pointerOf(event);
  };
  const onOpenChange = (open: boolean): void => {
    if (!open) return;
    cancelGesture();
    chosen.current = undefined;
    // The menu key opens it on the selection as it is.
    if (!pressed.current) return;
    const id = itemUnder(pressed.current)?.id;
    if (id === undefined || !useEditor.getState().selection.has(id)) select(id === undefined ? [] : [id]);
  };
  // The command runs once the menu is gone, so that it may move the focus.
  const onClosed = (event: Event): void => {
    event.preventDefault();
    if (document.activeElement === document.body) focusCanvas();
    chosen.current?.run();
  };
  return (
    <ContextMenu.Root modal={false} onOpenChange={onOpenChange}>
      <ContextMenu.Trigger asChild onPointerDown={remember} onKeyDown={() => (pressed.current = undefined)}>
        <Relay to={handlers} />
      </ContextMenu.Trigger>
      <ContextMenu.Portal>
        <ContextMenu.Content className="menu floating" collisionPadding={8} onCloseAutoFocus={onClosed}>
          <Entries groups={() => menuAt(pressed.current)} choose={(command) => (chosen.current = command)} />
        </ContextMenu.Content>
      </ContextMenu.Portal>
    </ContextMenu.Root>
  );
}

interface EntriesProps {
  /** Asked when the menu opens. */
  groups: () => MenuEntry[][];
  choose: (command: Command) => void;
}

function isOffered(entry: MenuEntry): boolean {
  return 'groups' in entry ? entry.groups.flat().some(isAvailable) : isAvailable(entry);
}

function Entries({ groups, choose }: EntriesProps): ReactNode {
  const offered = groups()
    .map((group) => group.filter(isOffered))
    .filter((group) => group.length > 0);
  return offered.map((group, index) => (
    <Fragment key={index}>
      {index > 0 && <ContextMenu.Separator className="menu-separator" />}
      {group.map((entry) =>
        'groups' in entry ? (
          <ContextMenu.Sub key={entry.label}>
            <ContextMenu.SubTrigger className="menu-item">
              <entry.icon size={15} aria-hidden />
              {entry.label}
              <ChevronRight size={15} className="canvas-menu-more" aria-hidden />
            </ContextMenu.SubTrigger>
            <ContextMenu.Portal>
              <ContextMenu.SubContent className="menu floating" collisionPadding={8}>
                <Entries groups={() => entry.groups} choose={choose} />
              </ContextMenu.SubContent>
            </ContextMenu.Portal>
          </ContextMenu.Sub>
        ) : (
          <ContextMenu.Item key={entry.label} className="menu-item" onSelect={() => choose(entry)}>
            <CommandLine command={entry} />
          </ContextMenu.Item>
        ),
      )}
    </Fragment>
  ));
}
