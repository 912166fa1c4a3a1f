import { DropdownMenu } from 'radix-ui';
import type { ReactNode } from 'react';
import { useOverlay, type Overlay } from '../store/overlay';
import { MenuItems } from '../ui/DropdownMenu';
import { toScreen, useCamera } from './camera';
import { focusCanvas } from './focus';
import { useScene } from './scene';

/** The menu that a panel has asked for at a node. */
export function ChoiceMenu(): ReactNode {
  const choice = useOverlay((overlay) => overlay.choice);
  return choice && <OpenMenu key={choice.node} {...choice} />;
}

function OpenMenu({ node, label, commands, close }: NonNullable<Overlay['choice']>): ReactNode {
  const [item, camera] = [useScene().part(node, 'node'), useCamera()];
  if (!item) return null;
  const { x, y, width, height } = item.bounds;
  const corner = toScreen({ x: x + width, y: y + height }, camera);
  const returnFocus = (event: Event): void => {
    event.preventDefault();
    focusCanvas();
  };
  return (
    <DropdownMenu.Root open onOpenChange={close}>
      <DropdownMenu.Trigger asChild>
        <span aria-hidden style={{ position: 'absolute', left: corner.x, top: corner.y }} />
      </DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content
          className="menu floating"
          align="start"
          aria-label={label}
          aria-labelledby={undefined}
          onCloseAutoFocus={returnFocus}
        >
          <DropdownMenu.Label className="menu-label hint">{label}</DropdownMenu.Label>
          <MenuItems groups={[commands]} />
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}
