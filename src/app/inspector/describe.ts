import { transitionDetails } from '../../drawing/labels';
import { recordAt, recordNamed } from '../../net/edit/record-arcs';
import { byId, describeElement } from '../../net/elements';
import { linksOf, type Link } from '../../net/links';
import type { Id, Instance, Net, Place, Transition } from '../../net/types';

/** An arc as seen from one of its nodes, such as `to serve, weight 2`. */
export function describeArcAt(net: Net, node: Id, { kind, place, transition, weight, port }: Link): string {
  const atPlace = node === place;
  if (port !== undefined)
    return atPlace
      ? `bound to ${byId(net.instances ?? []).get(transition)?.name}.${port}`
      : `${port} = ${byId(net.places).get(place)?.name}`;
  const other = atPlace ? byId(net.transitions).get(transition) : byId(net.places).get(place);
  const direction = atPlace === (kind === 'output') ? 'from' : 'to';
  const style = kind === 'input' || kind === 'output' ? '' : `${kind} `;
  const amount =
    kind === 'reset' || weight.trim() === '1'
      ? ''
      : `, ${weight.includes('<') && recordAt(net, place) ? '' : 'weight '}${weight}`;
  return `${style}${direction} ${other?.name ?? 'nowhere'}${amount}`;
}

function describePlace(net: Net, { tokens, capacity, domain, order }: Place): string {
  const noun = tokens.trim() === '1' ? 'token' : 'tokens';
  const kind = recordNamed(net, domain) ? `records ${domain}, order ${order ?? 'fifo'}` : `colours ${domain}`;
  const held = domain === undefined ? `${tokens} ${noun}` : `${kind}, tokens ${tokens}`;
  return capacity === undefined ? held : `${held}, capacity ${capacity}`;
}

function describeTransition(transition: Transition): string {
  const { timing, shares } = transition;
  const parts = [...(timing.kind === 'immediate' ? ['immediate'] : []), ...transitionDetails(transition)];
  if (shares) parts.push(`${shares.length} output bags`);
  return parts.join(', ');
}

export interface ListRow {
  id: Id;
  kind: 'place' | 'transition' | 'instance' | 'arc';
  title: string;
  detail: string;
}

/** A row for each node and each arc. A node's row names its neighbours, so that it can be read alone. */
export function listRows(net: Net): ListRow[] {
  const { instances = [] } = net;
  const links = new Map<Id, string[]>([...net.places, ...net.transitions, ...instances].map(({ id }) => [id, []]));
  for (const arc of linksOf(net)) {
    for (const node of [arc.place, arc.transition]) links.get(node)?.push(describeArcAt(net, node, arc));
  }
  const row = (kind: ListRow['kind'], { id, name }: Place | Transition | Instance, own: string): ListRow => {
    return { id, kind, title: name, detail: [own, ...(links.get(id) ?? [])].join('; ') };
  };
  return [
    ...net.places.map((place) => row('place', place, describePlace(net, place))),
    ...net.transitions.map((transition) => row('transition', transition, describeTransition(transition))),
    ...instances.map((each) =>
      row('instance', each, `${each.module}${each.row === undefined ? '' : `, row ${each.row}`}`),
    ),
    ...linksOf(net).map((arc): ListRow => {
      const title = describeElement(net, arc.id).replace(/^(\w+ )?arc /, '');
      const detail =
        arc.port !== undefined ? 'binding' : arc.kind === 'reset' ? 'reset' : `${arc.kind}, weight ${arc.weight}`;
      return { id: arc.id, kind: 'arc', title, detail };
    }),
  ];
}
