import { combinationsOf } from '../../net/automata';
import { claimName } from '../../net/edit/fresh';
import { InputError } from '../../net/errors';
import { formatCount } from '../../net/numbers';
import type { Expansion } from './expand';

const MAX_TRANSITIONS = 100_000;

/** `client[2]` becomes `client2`, which needs no quotes in an expression. */
export function plain(name: string): string {
  return name.replace(/[[\]]/g, '').replace(/,|: | -> /g, '_');
}

export function unusedName(wanted: string, taken: Set<string>): string {
  return claimName(taken.has(wanted) ? `${wanted}_${taken.size}` : wanted, taken);
}

/** The names of the net's transitions: in order, and by event or family of events. */
export function nameTransitions({ automata, events }: Expansion): { all: string[]; byEvent: Map<string, string[]> } {
  const taken = new Set<string>();
  const byEvent = new Map<string, string[]>();
  for (const event of events) {
    const parts = [...event.arcs].map(([automaton, arcs]) => ({ automaton, arcs }));
    if (taken.size + combinationsOf({ parts }) > MAX_TRANSITIONS) {
      const message =
        `with event ${event.name} the net has over ${formatCount(MAX_TRANSITIONS)} transitions, ` +
        "one for each combination of an event's arcs; let fewer automata take part, and read the others in its rate";
      throw new InputError({ message, line: event.rate.origin.line });
    }
    const names = combinations(parts.map(({ arcs }) => arcs)).map((chosen) => {
      const choices = chosen.flatMap(({ from, to, probability }, at) => {
        const { states } = automata[parts[at].automaton];
        return parts[at].arcs.length > 1 ? [states[from], ...(probability ? [states[to]] : [])] : [];
      });
      return unusedName([plain(event.name), ...choices].join('_'), taken);
    });
    if (event.family === undefined) continue;
    byEvent.set(event.name, names);
    if (event.family !== event.name) byEvent.set(event.family, (byEvent.get(event.family) ?? []).concat(names));
  }
  return { all: [...taken], byEvent };
}

/** One item of each list, in every way. The last list changes fastest. */
export function combinations<Item>(lists: Item[][]): Item[][] {
  if (lists.some(({ length }) => length === 0)) return [];
  return lists.reduce<Item[][]>((all, list) => all.flatMap((chosen) => list.map((item) => [...chosen, item])), [[]]);
}
