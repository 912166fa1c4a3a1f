import { create, type StoreApi, type UseBoundStore } from 'zustand';
import { onNetOpened } from '../store/editor';

/** It starts afresh with each net: a time, a limit or a marking that suited one would be wrong for the next. */
export function createNetSettings<Settings extends object>(initial: Settings): UseBoundStore<StoreApi<Settings>> {
  const store = create(() => initial);
  onNetOpened(() => store.setState(initial, true));
  return store;
}
