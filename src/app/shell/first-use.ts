import type { ComponentProps, ComponentType, ReactNode, Ref } from 'react';
import { create } from 'zustand';
import type { Arc, Instance, Net, Place, PortBinding, Transition } from '../../net/types';
import type { Command } from '../ui/command';

export interface DropdownProps {
  groups: Command[][];
  children: ReactNode;
  /** It is open from the start, since its button was pressed while it was a plain one. */
  openedBy?: 'pointer' | 'keys';
}

export interface SelectionProps {
  net: Net;
  places: Place[];
  transitions: Transition[];
  arcs: Arc[];
  instances: Instance[];
  bindings: PortBinding[];
}

/** What the first screen does without, and the user's first step may need at once. */
interface Parts {
  CanvasMenu: ComponentType<{ handlers: Ref<ComponentProps<'div'>> }>;
  ChoiceMenu: ComponentType;
  Dropdown: ComponentType<DropdownProps>;
  NetList: ComponentType;
  SelectionSettings: ComponentType<SelectionProps>;
}

/** `main.tsx` loads them when the user first moves the pointer or presses a key, or when they are wanted before. */
export const useLoaded = create<{ parts?: Parts; failure?: Error; isWanted?: true }>(() => ({}));

export function wantParts(): void {
  if (!useLoaded.getState().isWanted) useLoaded.setState({ isWanted: true });
}
