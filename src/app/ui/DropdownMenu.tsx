import { DropdownMenu } from 'radix-ui';
import { Fragment, useRef, type FocusEvent, type ReactNode } from 'react';
import type { DropdownProps } from '../shell/first-use';
import { describeKeys, isAvailable, type Command } from './command';

/** A command's icon, label and keys, for any kind of menu. */
export function CommandLine({ command: { icon: Icon, label, keys } }: { command: Command }): ReactNode {
  return (
    <>
      {Icon ? <Icon size={15} aria-hidden /> : <span />}
      {label}
      {keys && <kbd aria-hidden>{describeKeys(keys[0])}</kbd>}
    </>
  );
}

export function Dropdown({ groups, children, openedBy }: DropdownProps): ReactNode {
  const isAwaited = useRef(openedBy === 'keys');
  // Radix did not see the key, which would have made it go to the first item.
  const enter = ({ currentTarget }: FocusEvent): void => {
    if (!isAwaited.current) return;
    isAwaited.current = false;
    currentTarget.querySelector<HTMLElement>('[role=menuitem]:not([data-disabled])')?.focus();
  };
  return (
    <DropdownMenu.Root modal={false} defaultOpen={openedBy !== undefined}>
      <DropdownMenu.Trigger asChild>{children}</DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content className="menu floating" align="start" sideOffset={4} onFocus={enter}>
          <MenuItems groups={groups} />
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}

/** A component of its own, so that what is available is asked each time a menu opens. */
export function MenuItems({ groups }: { groups: Command[][] }): ReactNode {
  return groups.map((commands, index) => (
    <Fragment key={index}>
      {index > 0 && <DropdownMenu.Separator className="menu-separator" />}
      {commands.map((command) => (
        <DropdownMenu.Item
          key={command.label}
          className="menu-item"
          disabled={!isAvailable(command)}
          onSelect={command.run}
        >
          <CommandLine command={command} />
        </DropdownMenu.Item>
      ))}
    </Fragment>
  ));
}
