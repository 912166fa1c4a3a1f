import { openDB } from 'idb';
import { use } from 'react';
import { create, type StoreApi, type UseBoundStore } from 'zustand';
import { failure } from './state';

const STORE = 'drafts';

// Not local storage, which is too small for a table of measurements.
const database = openDB('sojourn-forms', 1, {
  upgrade: (created) => void created.createObjectStore(STORE),
  blocking: (_, __, { target }) => (target as IDBDatabase).close(),
});

let restoring: Promise<unknown> = Promise.resolve();

/** Suspends until the forms have what was stored, so that nothing typed is overwritten. */
export function useRestoredForms(): void {
  use(restoring);
}

/** The state of a form, which survives a reload. */
export function formStore<Draft extends object>(name: string, first: Draft): UseBoundStore<StoreApi<Draft>> {
  const store = create<Draft>(() => first);
  let warned = false;
  const keep = async (draft: Draft): Promise<void> => {
    const transaction = (await database).transaction(STORE, 'readwrite');
    const written = transaction.store.put(draft, name);
    // Without this, a reload in the next instant would undo the write.
    transaction.commit();
    await Promise.all([written, transaction.done]);
  };
  const restore = async (): Promise<void> => {
    const stored = (await database.then((open) => open.get(STORE, name)).catch(() => undefined)) as Draft | undefined;
    if (stored) store.setState(stored);
    store.subscribe((draft) => {
      keep(draft).catch((error: unknown) => {
        if (!warned) failure('The form could not be stored, so a reload will empty it')(error);
        warned = true;
      });
    });
  };
  restoring = Promise.all([restoring, restore()]);
  return store;
}
