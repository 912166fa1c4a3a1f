import { showLevel, useEditor } from '../store/editor';
import { notify } from '../store/toasts';
import { beginSession, startAutosave } from './autosave';
import { EXAMPLES, fetchExample } from './examples';
import { entryOf, listEntries, loadChecker, loadEntry, storeChange, storeCopy, type Entry } from './library';
import {
  dropRescue,
  getBookmark,
  keepLevel,
  keptLevel,
  listRescues,
  loadDraft,
  setBookmark,
  type Rescue,
} from './local';
import { workOffline } from './offline';
import { openExample, openLink } from './open';
import { failure, showDialog, useFiles } from './state';

/** Drawing a larger net would hold up every start for many seconds, so it waits to be asked for. */
const MOST_ARCS_AT_START = 100_000;

let started = false;

/** Opens the link in the address, or else the last net, or on a first visit the first example. */
export async function start(): Promise<void> {
  if (started) return;
  started = true;
  startAutosave();
  window.addEventListener('hashchange', () => void openLink());
  for (const rescue of listRescues()) await recover(rescue).catch(() => undefined);
  try {
    if (!(await openLink())) await reopen();
    if (useEditor.getState().past.length === 0) showLevel(keptLevel());
  } catch (error) {
    useFiles.setState({ saveState: 'untouched' });
    failure(getBookmark().key ? 'Your net is kept, but could not be loaded' : 'The example could not be loaded')(error);
  }
  window.addEventListener('pagehide', () => keepLevel(useEditor.getState().inside));
  workOffline();
}

/** Stores what a closing page could not. If that fails again, it stays where it is. */
async function recover({ key, record }: Rescue): Promise<void> {
  const { net } = await entryOf(key, record);
  if (!net) return;
  if ((await storeChange(key, record)) === undefined) {
    const copy = await storeCopy(net);
    if (getBookmark().key === key) setBookmark({ key: copy.key });
    notify({ tone: 'warning', message: `Two tabs changed “${net.name}”. One version is kept as “${copy.name}”.` });
  }
  dropRescue(key, record.writer);
}

async function reopen(): Promise<void> {
  const { key, example } = getBookmark();
  const rescue = listRescues().findLast((each) => each.key === key);
  const rescued = rescue && (await entryOf(rescue.key, rescue.record)).net;
  if (rescue && rescued) {
    beginSession(rescued, 'new');
    dropRescue(rescue.key, rescue.record.writer);
    return;
  }
  // Storage that fails is passed over. A script that fails must not make the user's net seem gone.
  if (key !== undefined) await loadChecker();
  const entry = example === undefined ? await lastEntry(key).catch(() => undefined) : undefined;
  const draft = entry && (await loadDraft(entry.key));
  if (userHasBegun()) return;
  if (entry?.net && entry.net.arcs.length <= MOST_ARCS_AT_START) {
    beginSession(entry.net, { key: entry.key, revision: entry.revision, draft });
    return;
  }
  if (entry) {
    notify({
      tone: 'warning',
      message: entry.net
        ? `Your last net, “${entry.net.name}”, is saved. It is too large to open unasked.`
        : `Your last net cannot be read, and is kept as it is: ${entry.fault}.`,
      action: { label: 'Show my nets', run: () => showDialog('nets') },
    });
  }
  const first = EXAMPLES.find((each) => each === example) ?? EXAMPLES[0];
  const net = await fetchExample(first);
  if (!userHasBegun()) openExample(first, net);
}

/** On a slow start the user may be drawing already, or have opened something. */
function userHasBegun(): boolean {
  const { past, opened } = useEditor.getState();
  return past.length > 0 || opened > 0;
}

async function lastEntry(key: string | undefined): Promise<Entry | undefined> {
  return (key === undefined ? undefined : await loadEntry(key)) ?? (await listEntries()).at(0);
}
