import { cloneElement, useState, type ComponentProps, type ReactElement, type ReactNode } from 'react';
import { useLoaded } from '../shell/first-use';
import type { Command } from './command';

/**
 * `children` is the button that opens it. A line parts the groups. Menus are no part of the first screen, so a button
 * that is there by then stays a plain one until it is first pressed.
 */
export function Menu({
  groups,
  children,
}: {
  groups: Command[][];
  children: ReactElement<ComponentProps<'button'>>;
}): ReactNode {
  const { parts } = useLoaded();
  const [isEarly] = useState(parts === undefined);
  const [openedBy, open] = useState<'pointer' | 'keys'>();
  if (parts && (!isEarly || openedBy))
    return (
      <parts.Dropdown groups={groups} openedBy={openedBy}>
        {children}
      </parts.Dropdown>
    );
  return cloneElement(children, {
    'aria-haspopup': 'menu',
    'aria-expanded': false,
    onClick: ({ detail }) => open(detail === 0 ? 'keys' : 'pointer'),
    onKeyDown: ({ key }) => key === 'ArrowDown' && open('keys'),
  });
}
