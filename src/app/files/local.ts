import { emptyNet } from '../../net/elements';
import { toSaved } from '../../net/saved';
import type { Opening, TypedText } from '../store/editor';
import { loadChecker, THIS_TAB, type NetRecord } from './library';

// Web storage answers at once, which a closing page needs. Any use of it may throw, when it is full or blocked.

/** What to open at the next start: one of the user's nets, or an example that was not changed. */
export type Bookmark = { key: string } | { example: string };

/** A change that the database had not taken yet when its page closed. */
export interface Rescue {
  key: string;
  record: NetRecord;
}

const BOOKMARK = 'sojourn-last';
const LEVEL = 'sojourn-level';
const DRAFT = 'sojourn-draft-';
const RESCUE = 'sojourn-rescue-';

function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** False if there was no room for it. */
function keep(slot: string, json: string): boolean {
  return attempt(() => (localStorage.setItem(slot, json), true)) ?? false;
}

/** For this tab's reload, and for new tabs. */
export function setBookmark(bookmark: Bookmark): void {
  attempt(() => sessionStorage.setItem(BOOKMARK, JSON.stringify(bookmark)));
  keep(BOOKMARK, JSON.stringify(bookmark));
}

export function getBookmark(): Partial<{ key: string; example: string }> {
  return (
    attempt(
      () => Object(JSON.parse(sessionStorage.getItem(BOOKMARK) ?? localStorage.getItem(BOOKMARK) ?? '')) as object,
    ) ?? {}
  );
}

/** The modules that are open, for this tab's reload. */
export function keepLevel(inside: readonly Opening[]): void {
  attempt(() => sessionStorage.setItem(LEVEL, JSON.stringify(inside)));
}

export function keptLevel(): Opening[] {
  return attempt(() => JSON.parse(sessionStorage.getItem(LEVEL) ?? '') as Opening[]) ?? [];
}

/**
 * Keeps a net's text while it has a mistake. It is no part of the net's record, so another tab cannot save over it.
 * False if there was no room for it.
 */
export function keepDraft(key: string, { net, ...texts }: TypedText): boolean {
  const json = JSON.stringify({ ...texts, saved: toSaved({ ...net, pages: emptyNet().pages }) });
  attempt(() => sessionStorage.setItem(DRAFT + key, json));
  return keep(DRAFT + key, json);
}

/** This tab's own, or else the last that any tab kept. */
export async function loadDraft(key: string): Promise<TypedText | undefined> {
  const draft = draftIn(() => sessionStorage, key) ?? draftIn(() => localStorage, key);
  if (!draft) return undefined;
  // Without the reader of text, nothing would find the draft's mistake, and it would pass for mended.
  const [{ fromSaved }] = await Promise.all([loadChecker(), import('../text/typing')]);
  return attempt(() => ({ text: draft.text, applied: draft.applied, net: fromSaved(draft.saved) }));
}

/** Another tab's text stays. */
export function dropDraft(key: string, { text }: TypedText): void {
  attempt(() => sessionStorage.removeItem(DRAFT + key));
  if (draftIn(() => localStorage, key)?.text === text) attempt(() => localStorage.removeItem(DRAFT + key));
}

function draftIn(storage: () => Storage, key: string): { text: string; applied: string; saved: unknown } | undefined {
  return attempt(() => {
    const { text, applied, saved } = JSON.parse(storage().getItem(DRAFT + key) ?? '') as Record<string, unknown>;
    return { text: String(text), applied: String(applied), saved };
  });
}

/** False if there was no room for it. */
export function keepRescue(rescue: Rescue): boolean {
  return keep(slotOf(rescue.key, THIS_TAB), JSON.stringify(rescue));
}

export function dropRescue(key: string, writer = THIS_TAB): void {
  attempt(() => localStorage.removeItem(slotOf(key, writer)));
}

/** The oldest first. */
export function listRescues(): Rescue[] {
  const slots = attempt(() => Object.keys(localStorage).filter((name) => name.startsWith(RESCUE))) ?? [];
  const read = (slot: string): Rescue | undefined => {
    const rescue = JSON.parse(localStorage.getItem(slot) ?? '') as Rescue;
    return slot === slotOf(rescue.key, rescue.record.writer) ? rescue : undefined;
  };
  return slots.flatMap((slot) => attempt(() => read(slot)) ?? []).sort((a, b) => a.record.savedAt - b.record.savedAt);
}

function slotOf(key: string, writer: string): string {
  return `${RESCUE}${key}-${writer}`;
}
