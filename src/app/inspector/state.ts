import { create } from 'zustand';
import { useShallow } from 'zustand/react/shallow';
import { findElement } from '../../net/elements';
import type { Id, Net } from '../../net/types';
import { currentLevel, onNetOpened, useEditor } from '../store/editor';
import { useOverlay } from '../store/overlay';
import { mistakesIn, useProblems } from '../store/problems';
import { useView } from '../store/view';

export type InspectorView = 'properties' | 'list' | 'questions';

interface InspectorState {
  view: InspectorView;
  inserting?: 'net' | 'module';
  /** Each new object asks for the focus to go to the first match of these selectors. */
  focus?: { selectors: string[] };
}

export const useInspector = create<InspectorState>(() => ({ view: 'properties' }));

onNetOpened(() => useInspector.setState(({ view }) => ({ view: view === 'questions' ? 'properties' : view })));

// The canvas has no way to show a parameter, a measure or a colour class, so that falls to the inspector.
useOverlay.subscribe(({ revealed }, before) => {
  const kind = revealed && revealed !== before.revealed && findElement(currentLevel(), revealed.element)?.kind;
  if (kind && !['place', 'transition', 'arc', 'instance', 'binding'].includes(kind)) focusInspector('properties');
});

/** Opens the inspector, and moves the focus to what the first selector that matches finds in it. */
export function focusInspector(view: InspectorView, ...selectors: string[]): void {
  useView.setState({ inspector: true });
  useInspector.setState({ view, focus: { selectors } });
}

export function startInserting(inserting: InspectorState['inserting']): void {
  useView.setState({ inspector: true });
  useInspector.setState({ inserting });
}

export function startAsking(): void {
  focusInspector('questions', '.question');
}

export function stopAsking(): void {
  focusInspector('properties', '[data-asks]');
}

/** The first field of the selected parameter or measure, or else of the selection. */
export const FIRST_FIELD = ['.selected input', 'input, select, textarea, [contenteditable]'];

export const NO_PAGES: Net['pages'] = [];

/** The open net without its drawing, so that dragging a node renders nothing here. */
export function useUndrawnNet(): Net {
  return useEditor(useShallow(({ level: net }) => ({ ...net, pages: NO_PAGES })));
}

/** The first mistake in this field of any of the elements. */
export function useMistake(ids: readonly Id[], field: string): string | undefined {
  return useProblems(mistakesIn).find((each) => each.field === field && ids.includes(each.element ?? ''))?.message;
}

/** The value that all have, if they agree. */
export function common<Value>(values: readonly Value[]): Value | undefined {
  return values.every((value) => value === values[0]) ? values[0] : undefined;
}

export function idsOf(elements: readonly { id: Id }[]): Id[] {
  return elements.map(({ id }) => id);
}
