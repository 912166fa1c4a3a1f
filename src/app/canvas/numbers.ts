import { everyColour, usualWeight } from '../../net/edit/colours';
import { setProperty } from '../../net/edit/properties';
import { recordAt } from '../../net/edit/record-arcs';
import { asOperand, setArguments } from '../../net/edit/timing';
import { byId, findElement } from '../../net/elements';
import { quoteName } from '../../net/expression/tokens';
import { indexName } from '../../net/modules/parse-row';
import { append } from '../../net/groups';
import type { Quantity } from '../../net/quantities';
import { outlineTokens, writeTokens } from '../../net/records/outline';
import type { Id, Net, Source, Timing } from '../../net/types';
import { checkExpression, scopeOf } from '../expression/check';
import { useEditor } from '../store/editor';
import { useOverlay } from '../store/overlay';
import { notify } from '../store/toasts';
import { useCanvas } from './state';

/** What a number that is typed on an element sets. */
interface Slot {
  noun: string;
  quantity: Quantity;
  set: (net: Net, ids: Id[], text: Source) => Net;
}

const TOKENS: Slot = { noun: 'tokens', quantity: 'tokens', set: (...args) => setCount('tokens', ...args) };
const ARC_WEIGHT: Slot = { noun: 'weight', quantity: 'multiplicity', set: (...args) => setCount('weight', ...args) };
const MEMBERS: Slot = { noun: 'count', quantity: 'tokens', set: setMembers };
const TIMINGS: Record<Timing['kind'], Slot> = {
  exponential: { noun: 'rate', quantity: 'rate', set: (net, ids, text) => setProperty(net, ids, 'rate', text) },
  immediate: { noun: 'weight', quantity: 'rate', set: (net, ids, text) => setProperty(net, ids, 'weight', text) },
  calendar: { noun: 'period', quantity: 'period', set: (net, ids, text) => setProperty(net, ids, 'every', text) },
  general: { noun: 'delay', quantity: 'argument', set: (net, ids, text) => setArguments(net, ids, () => [text]) },
};

/** A reset arc has none, nor has a distribution with several arguments. */
export function slotOf(net: Net, id: Id): Slot | undefined {
  const element = findElement(net, id);
  if (element?.kind === 'place') return TOKENS;
  if (element?.kind === 'instance') return MEMBERS;
  if (element?.kind === 'arc') return element.value.kind === 'reset' ? undefined : ARC_WEIGHT;
  if (element?.kind !== 'transition') return undefined;
  const { timing } = element.value;
  return 'arguments' in timing && timing.arguments.length > 1 ? undefined : TIMINGS[timing.kind];
}

/**
 * Opens the number field with its first character, for the places of the selection, or else its transitions, or else
 * its arcs. Returns whether there was a use for the character.
 */
export function beginNumber(character: string): boolean {
  const { level: net, selection } = useEditor.getState();
  // In the token game these are the keys for a step and a step back.
  if ('.,'.includes(character) && useOverlay.getState().fire) return false;
  const chosen = [net.places, net.transitions, net.instances ?? [], net.arcs]
    .map((list) => list.filter(({ id }) => selection.has(id)))
    .find((list) => list.length > 0);
  if (!chosen) return false;
  const ids = chosen.map(({ id }) => id).filter((id) => slotOf(net, id));
  if (ids.length > 0) useCanvas.setState({ typing: { id: ids[0], number: { start: character, ids } } });
  else notify({ message: 'This has no single number to set. The inspector has its fields.' });
  return true;
}

/** A decimal comma becomes a point, unless it could be marking thousands. */
function withPoint(text: string): Source {
  return THOUSANDS.test(text)
    ? text
    : text.replace(/^(\d*),(?=\d+(e[-+]?\d+)?$)/i, (_, whole: string) => `${whole || 0}.`);
}

const THOUSANDS = /^[1-9]\d{0,2}(,\d{3})+$/;

export function numberFault(net: Net, ids: Id[], text: string): string | undefined {
  if (THOUSANDS.test(text)) return 'write thousands without a comma, and decimals with a point';
  const faults = [...slotsOf(net, ids).keys()].map(({ quantity }) =>
    checkExpression(scopeOf(net), quantity, withPoint(text)),
  );
  return faults.find(Boolean)?.message;
}

export function setNumber(net: Net, ids: Id[], text: string): Net {
  return [...slotsOf(net, ids)].reduce((next, [{ set }, owners]) => set(next, owners, withPoint(text)), net);
}

function slotsOf(net: Net, ids: Id[]): Map<Slot, Id[]> {
  const owners = new Map<Slot, Id[]>();
  for (const id of ids) {
    const slot = slotOf(net, id);
    if (slot) append(owners, slot, id);
  }
  return owners;
}

/** A row keeps the name of its index. One member without such a name is no row. */
function setMembers(net: Net, ids: Id[], text: Source): Net {
  return ids.reduce((next, id) => {
    const index = indexName(byId(net.instances ?? []).get(id)?.row ?? '');
    const row = index === undefined ? (text === '1' ? '' : `1..${text}`) : `${quoteName(index)} in 1..${text}`;
    return setProperty(next, [id], 'row', row);
  }, net);
}

/** On a coloured place or arc, the number counts a tuple. */
function setCount(key: 'tokens' | 'weight', net: Net, ids: Id[], text: Source): Net {
  return ids.reduce(
    (next, id) => {
      const tuple = Number(text) === 0 ? undefined : countedTuple(net, id);
      if (tuple === undefined) return next;
      return setProperty(next, [id], key, text === '1' ? tuple : `${asOperand(text)} ${tuple}`);
    },
    setProperty(net, ids, key, text),
  );
}

/** The one tuple that a coloured place or arc has, or else the usual one. */
function countedTuple(net: Net, id: Id): Source | undefined {
  const arc = byId(net.arcs).get(id);
  const place = byId(net.places).get(arc?.place ?? id);
  if (place?.domain === undefined) return undefined;
  if (recordAt(net, place.id)) {
    // An input has a variable for each token, so there a number stands alone, for the first so many.
    const terms = outlineTokens(arc?.weight ?? place.tokens) ?? [];
    const isMade = (arc?.kind ?? 'output') === 'output' && terms.length === 1 && terms[0].name !== undefined;
    return isMade ? writeTokens([{ ...terms[0], count: '1' }]) : undefined;
  }
  const own = /^[^<>]*(<[^<>]*>)\s*$/.exec(arc?.weight ?? place.tokens)?.[1];
  return own ?? (arc ? usualWeight(net, arc) : everyColour(place.domain));
}
