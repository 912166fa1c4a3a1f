import { FilePlus2, Trash2 } from 'lucide-react';
import { freshId } from '../../../net/edit/fresh';
import { addPage, contentsOf, moveToPage, pagesShowing, removePage, sharePlaces } from '../../../net/edit/pages';
import { byId } from '../../../net/elements';
import { countOf } from '../../../net/numbers';
import type { Id, Net, Page } from '../../../net/types';
import { reportDeletion } from '../../store/deletion';
import { currentLevel, currentNet, currentPage, edit, select, showPage } from '../../store/editor';
import type { Command } from '../../ui/command';
import { selectedIds, selectedNode } from '../actions';
import { lookAt } from '../camera';
import { canCopy } from '../clipboard';
import { currentScene } from '../scene';

/** Turns to the wanted page, or to another if the element is not on it, and brings it into view. */
export function showElement(id: Id, wanted = currentPage()): void {
  const pages = pagesShowing(currentLevel(), id);
  const page = pages.includes(wanted) ? wanted : pages.at(0);
  if (!page) return;
  showPage(page.id);
  select([id]);
  const own = currentScene().own(id);
  if (own) lookAt(own.bounds);
}

function turnPage(by: number): void {
  const { pages } = currentLevel();
  showPage(pages[(pages.indexOf(currentPage()) + by + pages.length) % pages.length].id);
}

function startPage(): void {
  const id = freshId();
  edit('Add a page', (net) => addPage(net, id));
  showPage(id);
}

function deletePage(): void {
  const [before, level, page] = [currentNet(), currentLevel(), currentPage()];
  edit('Delete a page', (net) => removePage(net, page.id));
  const nodes = ({ places, transitions, instances = [] }: Net): number =>
    places.length + transitions.length + instances.length;
  const lost = nodes(level) - nodes(currentLevel());
  const contents = lost > 0 ? `, with ${countOf(lost, 'node')}` : '';
  reportDeletion(before, contentsOf(page), `Deleted the page “${page.name}”${contents}.`);
}

const hasPages = (): boolean => currentLevel().pages.length > 1;
const selectedPlaces = (): Id[] => selectedIds().filter((id) => byId(currentLevel().places).has(id));

/** Moves or shares the selection, and follows it. Without a page it goes to a new one. */
function send(label: string, how: typeof moveToPage, target?: Page): void {
  const [from, to, ids] = [currentPage().id, target?.id ?? freshId(), selectedIds()];
  edit(label, (net: Net) => how(target ? net : addPage(net, to), from, to, ids));
  showPage(to);
  select(ids.filter((id) => currentScene().partsOf(id).length > 0));
}

function moveTo(page?: Page): Command {
  const label = page ? `Move to ${page.name}` : 'Move to a new page';
  return { label, group: 'Arrange', available: canCopy, run: () => send(label, moveToPage, page) };
}

function shareWith(page?: Page): Command {
  const label = page ? `Share the place with ${page.name}` : 'Share the place with a new page';
  const available = (): boolean => selectedPlaces().some((id) => !page || !(id in page.nodes));
  return { label, group: 'Arrange', available, run: () => send(label, sharePlaces, page) };
}

function goTo(page: Page): Command {
  const id = selectedNode()?.id ?? '';
  const available = (): boolean => id in page.nodes;
  return { label: `Show it on ${page.name}`, group: 'View', available, run: () => showElement(id, page) };
}

/** What can be done with the selection and each of the other pages. */
export function commandsAcrossPages(): Command[][] {
  const others = currentLevel().pages.filter((page) => page !== currentPage());
  return [others.map(goTo), [...others.map(moveTo), PAGES.move], [...others.map(shareWith), PAGES.share]];
}

export const PAGES = {
  add: { label: 'Add a page', group: 'Edit', icon: FilePlus2, run: startPage },
  delete: { label: 'Delete this page', group: 'Edit', icon: Trash2, available: hasPages, run: deletePage },
  next: { label: 'Next page', group: 'View', keys: ['Alt+PageDown'], available: hasPages, run: () => turnPage(1) },
  previous: {
    label: 'Previous page',
    group: 'View',
    keys: ['Alt+PageUp'],
    available: hasPages,
    run: () => turnPage(-1),
  },
  move: moveTo(),
  share: shareWith(),
} satisfies Record<string, Command>;
