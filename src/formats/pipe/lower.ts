import { freshName } from '../../net/edit/fresh';
import { byId } from '../../net/elements';
import { quoteName } from '../../net/expression/tokens';
import type { Arc, Id, Net, Source } from '../../net/types';
import type { Findings } from '../report';

const ALWAYS = 'always';
const CONVERTED =
  'guards and weighted inhibitors became a loop through a place that always has one token, with the same meaning';

/**
 * PIPE 5 has no guards, and ignores an inhibitor's weight. Each becomes a loop that asks for two tokens, where there is
 * one, unless the condition holds. A net with neither is returned as it is.
 */
export function lowerConditions(net: Net, report: Findings): Net {
  const conditions = new Map<Id, Source[]>(
    net.transitions.map(({ id, guard }) => [id, guard === undefined ? [] : [guard]]),
  );
  const isWeighted = ({ kind, weight }: Arc): boolean => kind === 'inhibitor' && weight !== '1';
  for (const { place, transition, weight } of net.arcs.filter(isWeighted)) {
    const tokens = `#${quoteName(byId(net.places).get(place)?.name ?? '')}`;
    conditions
      .get(transition)
      ?.push(/^[1-9]\d*$/.test(weight) ? `${tokens} < ${weight}` : `${tokens} < (${weight}) OR (${weight}) = 0`);
  }
  const loops = net.transitions.flatMap(({ id, name }): Arc[] => {
    const parts = conditions.get(id) ?? [];
    if (parts.length === 0) return [];
    report.warn(CONVERTED, quoteName(name));
    const weight = `2 - if(${parts.map((part) => `(${part})`).join(' AND ')}, 1, 0)`;
    return [
      { id: `${id}-test`, kind: 'input', place: ALWAYS, transition: id, weight },
      { id: `${id}-back`, kind: 'output', place: ALWAYS, transition: id, weight: '1' },
    ];
  });
  if (loops.length === 0) return net;
  const name = freshName(ALWAYS, new Set([...net.places, ...net.transitions].map((node) => node.name)));
  return {
    ...net,
    places: [...net.places, { id: ALWAYS, name, tokens: '1' }],
    transitions: net.transitions.map((transition) => ({ ...transition, guard: undefined })),
    arcs: [...net.arcs.filter((arc) => !isWeighted(arc)), ...loops],
  };
}
