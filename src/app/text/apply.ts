import { mergeParsed } from '../../net/edit/merge';
import { followRenames } from '../../net/edit/rename';
import { bodiesOf, findElement, moduleAround, type Named } from '../../net/elements';
import type { Id, Net } from '../../net/types';
import { showNodes, zoomToFit } from '../canvas/camera';
import { inBackground } from '../files/background';
import { failure } from '../files/state';
import { amend, currentNet, currentPage, useEditor } from '../store/editor';
import { appliedText, HIDDEN } from './patch';

/** Nobody types so many nodes between two pauses. */
const PASTED_NODES = 5;

/**
 * The earlier net against which the next text is read. It is kept while a node is missing, so that a line that is cut
 * and pasted keeps its drawing, and while the text has statements such as `note`, which must be carried out once.
 */
const bases = new WeakMap<Net, Net>();

export function forgetDeparted(): void {
  bases.delete(currentNet());
}

function nodesOf(net: Net): Named[] {
  return bodiesOf(net).flatMap(({ places, transitions, instances = [] }) => [...places, ...transitions, ...instances]);
}

function has(net: Net, id: Id): boolean {
  return (findElement(net, id) ?? moduleAround(net, id)) !== undefined;
}

/** Gives the open net the meaning of its edited text, and brings new nodes into view. */
export function applyText(text: string, parsed: Net): void {
  const current = currentNet();
  const base = bases.get(current) ?? current;
  const known = new Set(nodesOf(current).map(({ name }) => name));
  const merged = mergeParsed(base, parsed, currentPage().id);
  const net = followRenames(current, followRenames(base, merged));
  if (HIDDEN.test(text) || nodesOf(base).some(({ id }) => !has(net, id))) bases.set(net, base);
  amend(net, appliedText(text, merged));
  const nodes = nodesOf(net);
  const arrivals = nodes.filter(({ id, name }) => !known.has(name) && !has(base, id));
  showNodes(arrivals.map(({ id }) => id));
  const isDrawn = bodiesOf(parsed).some(({ pages }) => pages.some((page) => Object.keys(page.nodes).length > 0));
  if (arrivals.length === nodes.length && nodes.length >= PASTED_NODES && !isDrawn) {
    layOutPasted().catch(failure('The layout failed'));
  }
}

/** The user did not ask for it, so it gives way in silence to any edit that comes first. */
async function layOutPasted(): Promise<void> {
  const net = currentNet();
  const arranged = await inBackground('Laying out the net…', 'completeLayout', { net, anew: true });
  if (!arranged || currentNet() !== net) return;
  amend(arranged, useEditor.getState().typed);
  zoomToFit();
}
