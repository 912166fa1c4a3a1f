import { createContext, use, useEffect } from 'react';
import { create } from 'zustand';
import type { ColouredTokens } from '../../drawing/coloured-tokens';
import type { Id } from '../../net/types';
import type { Command } from '../ui/command';
import { onNetOpened, select } from './editor';
import { showLevelOf } from './levels';

/** Tokens by place. */
export type ShownMarking = ReadonlyMap<Id, number | ColouredTokens>;

export interface Figures {
  values: ReadonlyMap<Id, number>;
  estimated?: boolean;
}

/** A firing to animate: tokens run along these arcs into the transition, and then out along the others. */
export interface Flight {
  transition: Id;
  inputs: Id[];
  outputs: Id[];
  /** The marking to show until the tokens land. */
  during: ShownMarking;
  milliseconds: number;
}

/** What the panels show on the net, by the ids of the flat net. The canvas draws it, and knows nothing of where it comes from. */
export interface Overlay {
  /** Shown in place of the initial marking. */
  marking?: ShownMarking;
  /** Says what that marking is, such as "Token game, step 3". */
  caption?: string;
  /** Transitions that light up. A click on one calls `fire`. */
  enabled?: ReadonlySet<Id>;
  fire?: (transition: Id) => void;
  /** A click on a node picks it for a question, in place of selecting or firing it. */
  picking?: { prompt: string; picked: ReadonlySet<Id>; pick: (node: Id) => void; stop: () => void };
  /** A menu at a node, such as the bindings of a transition. */
  choice?: { node: Id; label: string; commands: Command[]; close: () => void };
  /** Each new object is played once. */
  flight?: Flight;
  /** Elements to pick out, such as an invariant's support. */
  highlight?: ReadonlySet<Id>;
  /** The places of the token that is followed. */
  followed?: ReadonlySet<Id>;
  /** A short figure beside a node, such as its mean tokens. */
  figures?: Figures;
  /** Each new object asks the canvas to turn to the element's page and bring it into view. */
  revealed?: { element: Id };
}

export const useOverlay = create<Overlay>(() => ({}));

onNetOpened(() => useOverlay.setState({}, true));

/** True inside results that were computed on another version of the net. They have nothing to show on this one. */
export const OutOfDate = createContext(false);

/** Shows a part of the overlay for as long as the calling component is mounted, and not out of date. */
export function useShown<Key extends keyof Overlay>(key: Key, wanted: Overlay[Key]): void {
  const value = use(OutOfDate) ? undefined : wanted;
  useEffect(() => {
    if (value === undefined) return undefined;
    useOverlay.setState({ [key]: value });
    return () => {
      if (useOverlay.getState()[key] === value) useOverlay.setState({ [key]: undefined });
    };
  }, [key, value]);
}

export function highlight(elements?: Iterable<Id>): void {
  useOverlay.setState({ highlight: elements && new Set(elements) });
}

/** Handlers that pick out elements on the net while a result is hovered or has the focus. */
export function highlighting(
  elements: Iterable<Id>,
): Record<'onPointerEnter' | 'onPointerLeave' | 'onFocus' | 'onBlur', () => void> {
  const [on, off] = [(): void => highlight(elements), (): void => highlight()];
  return { onPointerEnter: on, onPointerLeave: off, onFocus: on, onBlur: off };
}

/** Selects an element and brings it into view, in whichever module or instance it is. */
export function reveal(id: Id): void {
  const element = showLevelOf(id);
  useOverlay.setState({ revealed: { element } });
  select([element]);
}
