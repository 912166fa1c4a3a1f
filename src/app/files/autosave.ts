import { setAbout } from '../../net/edit/properties';
import { freshId } from '../../net/edit/fresh';
import { writeJson } from '../../net/saved';
import type { Net } from '../../net/types';
import { currentNet, editNet, openNet, useEditor, type TypedText } from '../store/editor';
import { useTextStatus, settleText } from '../store/problems';
import { notify } from '../store/toasts';
import { showTextPane } from '../store/view';
import { download } from '../ui/download';
import { currentDraft, FILE_LACKS_DRAFT, warnOfDraft } from './draft';
import { loadEntry, recordOf, storeChange, storeCopy, watchLibrary, type Change } from './library';
import { dropDraft, dropRescue, keepDraft, keepRescue, setBookmark } from './local';
import { useFiles } from './state';

/** An open net and its record. */
interface Session {
  key: string;
  /** Of the record that `settled` came from or went to; 0 before the first save. */
  revision: number;
  hasRecord: boolean;
  net: Net;
  /** The latest version that needs no saving. */
  settled: Net | undefined;
  /** The text with a mistake, and whether the browser has kept it. */
  draft?: { typed: TypedText; isKept: boolean };
  /** Takes away the warning that it could not be saved. */
  dismissFailure?: () => void;
}

/** Where a net comes from: its record, or something that can be opened again. A net with neither is saved at once. */
export type Provenance =
  { key: string; revision: number; draft: TypedText | undefined } | { example: string } | 'link' | 'new';

export const LINK_PREFIX = '#net=';
const MILLISECONDS_OF_QUIET = 400;

let session: Session = { key: freshId(), revision: 0, hasRecord: false, net: currentNet(), settled: currentNet() };
/** The sessions with changes that are not stored yet. One stays here after the user has gone on to another net. */
const unsaved = new Set<Session>();
let timer: number | undefined;
/** Work on the database goes one step at a time, so that each sees the revision of the one before. */
let queue = Promise.resolve();

function enqueue(step: () => Promise<void>): Promise<void> {
  return (queue = queue.then(step));
}

export function openKey(): string {
  return session.key;
}

/** Shows another net, once the changes to the open one are on their way to storage. */
export function beginSession(net: Net, from: Provenance): void {
  settleText();
  void flush();
  const { draft, ...stored } =
    typeof from === 'object' && 'key' in from ? from : { key: freshId(), revision: 0, draft: undefined };
  const fresh = { ...stored, hasRecord: stored.revision > 0, net, settled: from === 'new' ? undefined : net };
  // Changes that storage refused are newer than the record.
  session = [...unsaved].find(({ key }) => key === stored.key) ?? fresh;
  const typed = session.draft?.typed ?? draft;
  session.draft ??= typed && { typed, isKept: true };
  openNet(session.net, typed);
  if (currentDraft()) showTextPane();
  if (from !== 'link') leaveLink();
  if (typeof from === 'object') setBookmark('key' in from ? { key: from.key } : from);
  noteChange();
}

/** Resolves when every change so far is stored, or has failed with a warning. */
export function flush(): Promise<void> {
  clearTimeout(timer);
  for (const each of unsaved) void enqueue(() => save(each));
  return queue;
}

export function renameOpenNet(name: string, gesture?: string): void {
  editNet('Change the title', (net) => setAbout(net, { name }), { gesture });
}

export function downloadNet(net = currentNet()): void {
  download('.json', writeJson(net), 'application/json', net.name);
  if (net === currentNet()) warnOfDraft(FILE_LACKS_DRAFT);
}

export function startAutosave(): void {
  useTextStatus.subscribe(noteDraft);
  useEditor.subscribe(({ net }) => {
    noteDraft();
    if (net === session.net) return;
    session.net = net;
    noteChange();
  });
  watchLibrary((key, change) => {
    if (key === session.key && change !== 'saved here')
      void enqueue(() => follow(session, change).catch(() => undefined));
  });
  document.addEventListener('visibilitychange', () => void flush());
  // The database may not finish a write once the page is going.
  window.addEventListener('pagehide', rescue);
  window.addEventListener('beforeunload', (event) => {
    if (!rescue()) event.preventDefault();
  });
}

function rescue(): boolean {
  settleText();
  const kept = [...unsaved].map(({ key, net, revision }) => keepRescue({ key, record: recordOf(net, revision) }));
  return kept.every(Boolean) && session.draft?.isKept !== false;
}

function noteDraft(): void {
  const [typed, { key, draft, hasRecord }] = [currentDraft(), session];
  if (useTextStatus.getState().isPending || typed === draft?.typed) return;
  session.draft = typed && { typed, isKept: keepDraft(key, typed) };
  if (!typed && draft) dropDraft(key, draft.typed);
  if (session.draft?.isKept === false) warnOfDraft('This browser cannot keep the text while it has a mistake.');
  if (!typed || hasRecord) return;
  // The text belongs to a saved net, so an example is saved too, although nothing in it has changed.
  session.settled = undefined;
  noteChange();
}

function noteChange(): void {
  if (session.net !== session.settled && !unsaved.has(session)) {
    unsaved.add(session);
    leaveLink();
    setBookmark({ key: session.key });
  }
  clearTimeout(timer);
  timer = window.setTimeout(() => void flush(), MILLISECONDS_OF_QUIET);
  showState();
}

/** A reload must bring back the user's changes, and not the link that they started from. */
function leaveLink(): void {
  if (location.hash.startsWith(LINK_PREFIX)) history.replaceState(null, '', location.pathname + location.search);
}

function showState(): void {
  const settled = session.hasRecord ? 'saved' : 'untouched';
  const saveState = session.dismissFailure ? 'failed' : unsaved.has(session) ? 'saving' : settled;
  if (saveState !== useFiles.getState().saveState) useFiles.setState({ saveState });
}

async function save(which: Session): Promise<void> {
  if (!unsaved.has(which)) return;
  const { key, net } = which;
  try {
    which.revision = (await storeChange(key, recordOf(net, which.revision))) ?? (await branchOff(which));
    which.settled = net;
    which.hasRecord = true;
    if (which.net === net) unsaved.delete(which);
    // Otherwise a rescue under this key holds a later change than the one just stored.
    if (which.net === net || which.key !== key) dropRescue(key);
    which.dismissFailure?.();
    which.dismissFailure = undefined;
  } catch (error) {
    const cause = error instanceof DOMException && error.name === 'QuotaExceededError' ? 'full' : 'blocked';
    which.dismissFailure ??= notify({
      tone: 'warning',
      message: `This browser's storage is ${cause}, so “${net.name}” is not being saved. Download it to keep it.`,
      action: { label: 'Download', run: () => downloadNet(which.net) },
    });
  }
  showState();
}

/** Another tab has saved first. Its version stays, and this one goes on as a copy. */
async function branchOff(which: Session): Promise<number> {
  const { key, name } = await storeCopy(which.net);
  const message = `Another tab changed “${which.net.name}” at the same time. Your version is kept as “${name}”.`;
  notify({ tone: 'warning', message });
  if (which.draft) {
    dropDraft(which.key, which.draft.typed);
    which.draft.isKept = keepDraft(key, which.draft.typed);
  }
  which.key = key;
  if (which === session) {
    setBookmark({ key });
    renameOpenNet(name);
  } else which.net = { ...which.net, name };
  return 1;
}

/** Takes over what another tab has saved, as a step that can be undone. With changes of its own, `save` decides. */
async function follow(which: Session, change: Change): Promise<void> {
  const entry = await loadEntry(which.key);
  if (which !== session || unsaved.has(which)) return;
  which.hasRecord = entry !== undefined;
  if (!entry && change === 'elsewhere') {
    notify({ tone: 'warning', message: 'Another tab deleted this net. It is saved again if you change it.' });
  } else if (entry?.net && entry.revision !== which.revision) {
    Object.assign(which, { revision: entry.revision, net: entry.net, settled: entry.net });
    editNet('Changes from another tab', () => entry.net);
    notify({ message: 'Another tab changed this net, and this tab now shows its changes.' });
  }
  showState();
}
