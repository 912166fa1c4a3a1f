import { centreOf, holds, minus, overlaps, plus } from '../../drawing/geometry';
import { buildScene } from '../../drawing/scene';
import { withBindingsOf, withBody } from '../../net/edit/body';
import { copyFragment, ownIds, pastedNames, pasteFragment, wordingOf } from '../../net/edit/fragment';
import { withIds } from '../../net/edit/ids';
import { contentsOf } from '../../net/edit/pages';
import { bareNames, byId, findElement } from '../../net/elements';
import { messageOf } from '../../net/errors';
import { linksOf } from '../../net/links';
import { toSaved, type SavedNet } from '../../net/saved';
import type { Id, Net, Point } from '../../net/types';
import { listNames, listOf } from '../../net/words';
import { openKey } from '../files/autosave';
import { loadChecker } from '../files/library';
import { currentLevel, currentNet, currentPage, editNet, openModule } from '../store/editor';
import { notify } from '../store/toasts';
import { deleteSelection, selectedIds } from './actions';
import { visibleBox } from './camera';
import { isForCanvas } from './focus';
import { currentScene } from './scene';
import { onGrid } from './tools/snap';

/** A copy stands this far from what it would otherwise hide. */
const OFFSET = { x: 40, y: 40 };
const MOST_STEPS = 100;

/** For a menu's Paste in a browser that will not let the page read the clipboard. */
let lastCopied = '';
/** Where that came from. A port that is cut and pasted back into its module is bound as it was there. */
let origin: { net: Net; module: Id | undefined } | undefined;

export function canCopy(): boolean {
  return selectedIds().some((id) => currentScene().part(id, 'node') ?? currentScene().part(id, 'note'));
}

function selectedFragment(): Net {
  return copyFragment(currentLevel(), currentPage().id, selectedIds());
}

/** The clipboard holds a saved net as plain text, which any tab can read, and says which net it came from. */
function copyText(): string {
  lastCopied = JSON.stringify({ ...toSaved(selectedFragment()), from: openKey() });
  origin = { net: currentNet(), module: openModule() };
  return lastCopied;
}

async function pasteText(text: string, at?: Point): Promise<void> {
  try {
    const data: unknown = JSON.parse(text);
    // This tab's own copy needs no check, and is pasted before the next key.
    const fragment = text === lastCopied ? (data as SavedNet).net : (await loadChecker()).fromSaved(data);
    const [page] = fragment.pages;
    const isDrawn = [...fragment.places, ...fragment.transitions, ...(fragment.instances ?? [])].every(
      ({ id }) => id in page.nodes,
    );
    if (isDrawn) insert('Paste', fragment, (data as { from?: unknown }).from === openKey(), at);
    else notify({ message: 'Only what was copied from one page can be pasted. Insert a whole net from its file.' });
  } catch (error) {
    const reason = error instanceof SyntaxError ? 'the clipboard holds no part of a net' : messageOf(error);
    notify({ message: `Nothing was pasted: ${reason}.` });
  }
}

export function duplicate(): void {
  insert('Duplicate', selectedFragment(), true);
}

function insert(label: string, original: Net, isOwn: boolean, at?: Point): void {
  // A port that is pasted outside any module is a plain place.
  const places = original.places.map(({ port, ...place }) =>
    port && openModule() !== undefined ? { ...place, port } : place,
  );
  const fragment = withIds({ ...original, places }, isOwn ? ownIds(currentLevel(), original) : undefined);
  const select = [...contentsOf(fragment.pages[0]), ...linksOf(fragment).map(({ id }) => id)];
  const shift = shiftFor(fragment, at);
  reportDefinitions(currentLevel(), fragment);
  const paste = (level: Net): Net => pasteFragment(level, currentPage().id, fragment, shift);
  editNet(label, (net) => rebound(withBody(net, openModule(), paste), isOwn ? fragment : undefined), { select });
}

function rebound(net: Net, fragment: Net | undefined): Net {
  const module = byId(net.modules ?? []).get(openModule() ?? '');
  if (!module || !fragment || origin?.module !== module.id) return net;
  const ports = module.body.places.flatMap(({ id, name, port }) => (port && byId(fragment.places).has(id) ? name : []));
  return withBindingsOf(origin.net, net, module.name, ports);
}

/** Tells of definitions that get another name, and of the net's own that have changed since they were copied. */
function reportDefinitions(net: Net, fragment: Net): void {
  const names = pastedNames(net, fragment);
  const [renamed, changed]: string[][] = [[], []];
  for (const each of bareNames(fragment)) {
    const [own, name] = [findElement(net, each.id)?.value, names.get(each.id)];
    if (name === undefined) continue;
    if (!own) renamed.push(`${each.name} is now ${name}`);
    else if (wordingOf(own) !== wordingOf(each)) changed.push(name);
  }
  const messages = [
    renamed.length > 0 && `Names that mean something else in this net were numbered: ${listOf(renamed)}.`,
    changed.length > 0 &&
      `You have changed ${listNames(changed)} since you copied. What you pasted follows the change.`,
  ];
  for (const message of messages) if (message) notify({ tone: 'warning', message });
}

/** To the given point; or else where it was, if that is in view, but never right on top of another node. */
function shiftFor(fragment: Net, at?: Point): Point {
  const { bounds, items } = buildScene(fragment, fragment.pages[0]);
  const [centre, view] = [centreOf(bounds), visibleBox()];
  if (at) return onGrid(minus(at, centre));
  let shift = overlaps(view, bounds) ? { x: 0, y: 0 } : onGrid(minus(centreOf(view), centre));
  const marker = centreOf(items.find(({ kind }) => kind === 'node' || kind === 'note')?.bounds ?? bounds);
  const isCovering = (spot: Point): boolean =>
    currentScene()
      .within({ ...spot, width: 0, height: 0 })
      .some((item) => (item.kind === 'node' || item.kind === 'note') && holds(item.bounds, spot));
  for (let step = 0; step < MOST_STEPS && isCovering(plus(marker, shift)); step++) shift = plus(shift, OFFSET);
  return shift;
}

/** Handles the browser's own copy, cut and paste, which need no permission. */
export function onClipboardEvent(event: ClipboardEvent): void {
  if (!isForCanvas(event) || !event.clipboardData) return;
  if (event.type === 'paste') {
    event.preventDefault();
    void pasteText(event.clipboardData.getData('text/plain'));
  } else if (canCopy() && !getSelection()?.toString()) {
    event.preventDefault();
    event.clipboardData.setData('text/plain', copyText());
    if (event.type === 'cut') deleteSelection();
  }
}

export async function copyByMenu(): Promise<void> {
  const text = copyText();
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    // The copy is then known to this tab alone.
  }
}

export async function pasteByMenu(at?: Point): Promise<void> {
  let text = lastCopied;
  try {
    text = await navigator.clipboard.readText();
  } catch {
    // What was last copied in this tab stands in.
  }
  await pasteText(text, at);
}
