import { openDB } from 'idb';
import { create, type StoreApi, type UseBoundStore } from 'zustand';
import { failure } from './state';

const STORE = 'drafts';

// Not local storage, which is too small for a table of measurements.
const database = openDB('sojourn-forms', 1, {
  upgrade: (created) => void created.createObjectStore(STORE),
  blocking: (_, __, { target }) => (target as IDBDatabase).close(),
});

/** The state of a form, which survives a reload. It is awaited before the form is shown, so nothing typed is overwritten. */
export async function formStore<Draft extends object>(
  name: string,
  first: Draft,
): Promise<UseBoundStore<StoreApi<Draft>>> {
  const stored = await database
    .then((open) => open.get(STORE, name) as Promise<Draft | undefined>)
    .catch(() => undefined);
  const store = create<Draft>(() => (stored ? { ...first, ...stored } : first));
  let warned = false;
  const keep = async (draft: Draft): Promise<void> => {
    const transaction = (await database).transaction(STORE, 'readwrite');
    const written = transaction.store.put(draft, name);
    // Without this, a reload in the next instant would undo the write.
    transaction.commit();
    await Promise.all([written, transaction.done]);
  };
  store.subscribe((draft) => {
    keep(draft).catch((error: unknown) => {
      if (!warned) failure('The form could not be stored, so a reload will empty it')(error);
      warned = true;
    });
  });
  return store;
}
