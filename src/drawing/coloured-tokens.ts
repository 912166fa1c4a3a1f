import { spellColour, type ColourClass } from '../net/colours/classes';
import { emptyNet } from '../net/elements';
import { unlessInvalid } from '../net/errors';
import { keepingLatest } from '../net/latest';
import type { Slot } from '../net/records/types';
import { Scope } from '../net/scope';
import { fixedValue } from '../net/typed/expression';
import type { Net, Place } from '../net/types';
import { NO_BINDING } from '../net/unfolding/bindings';
import { Instantiator } from '../net/unfolding/instantiate';
import { coloursAt, tupleWidth } from '../net/unfolding/tuples';
import { HUES, type Hue } from './shapes';

/** What a coloured place holds, as far as it can be drawn. */
export interface ColouredTokens {
  total: number;
  /** One for each token, if they are few enough to be dots. */
  hues?: Hue[];
  /** The multiset, or its beginning, such as `2 <1> + <3>`. */
  text?: string;
}

const MOST_COLOURED_DOTS = 9;
const TUPLES_SPELLED = 4;
/** A sum of more tuples than this is only counted, however much of it cancels. */
const MOST_EXPANDED = 1000;
const HUE_ORDER = Object.keys(HUES) as Hue[];
const SYNONYMS = new Map<string, Hue>([
  ['amber', 'orange'],
  ['gold', 'orange'],
  ['gray', 'grey'],
  ['pink', 'purple'],
  ['violet', 'purple'],
]);

/** A colour named after a hue has it, and the others take the remaining hues in turn. */
function hueOf({ first, names = [] }: ColourClass, colour: number): Hue {
  const named = names.map(
    (name) => SYNONYMS.get(name.toLowerCase()) ?? HUE_ORDER.find((hue) => hue === name.toLowerCase()),
  );
  const free = HUE_ORDER.filter((hue) => !named.includes(hue));
  const turn = colour - first - named.slice(0, colour - first).filter(Boolean).length;
  return named.at(colour - first) ?? free.at(turn % free.length) ?? 'grey';
}

/** `counts` are by the instances of the place. A tuple has the hue of its first colour. */
export function colouredTokens(domain: ColourClass[], counts: Iterable<[number, number]>): ColouredTokens {
  const held = [...counts].filter(([, count]) => count > 0).sort(([a], [b]) => a - b);
  const total = held.reduce((sum, [, count]) => sum + count, 0);
  const terms = held.slice(0, TUPLES_SPELLED).map(([instance, count]) => {
    const tuple = coloursAt(domain, instance).map((colour, at) => spellColour(domain[at], colour));
    return `${count === 1 ? '' : `${count === Infinity ? 'ω' : count} `}<${tuple.join(', ')}>`;
  });
  const dots = ([instance, count]: [number, number]): Hue[] =>
    Array<Hue>(count).fill(hueOf(domain[0], coloursAt(domain, instance)[0]));
  return {
    total,
    hues: total <= MOST_COLOURED_DOTS ? held.flatMap(dots) : undefined,
    text: [...terms, ...(held.length > terms.length ? ['…'] : [])].join(' + '),
  };
}

/** Records have the hue of their first field that is a colour. `first` are the fields of as many as may be dots. */
export function recordTokens(slots: Slot[], total: number, first: number[][]): ColouredTokens {
  const slot = slots.findIndex(({ type }) => type.kind === 'colour');
  const type = slots.at(slot)?.type;
  if (type?.kind !== 'colour' || total > Math.min(first.length, MOST_COLOURED_DOTS)) return { total };
  const colours = first.map((fields) => fields[slot]);
  // One that is still to be drawn has no hue.
  return { total, hues: colours.some(Number.isNaN) ? undefined : colours.map((colour) => hueOf(type.set.of, colour)) };
}

/** Resolves parameters, colours and defines. It keeps its identity for as long as they do. */
export const declarationsOf = keepingLatest(
  ({ parameters, colours, defines }: Net) => [parameters, colours, defines],
  ({ parameters, colours, defines }) => new Scope({ ...emptyNet(), parameters, colours, defines }),
);

/** Undefined for a plain place, and for one with a mistake. */
export function initialColours(scope: Scope, place: Place): ColouredTokens | undefined {
  const { domain: classes, tokens } = place;
  if (classes === undefined) return undefined;
  return unlessInvalid(() => {
    const total = scope.initialTokens(place);
    if (!Number.isInteger(total) || total < 0) return undefined;
    const record = scope.records.ofDomain(classes);
    if (record) {
      const made = total > MOST_COLOURED_DOTS ? [] : scope.inscriptions.made(tokens, record, false);
      const fields = made.flatMap(({ count, values }) =>
        Array<number[]>(fixedValue(count) ?? 0).fill(values.map((value) => fixedValue(value) ?? NaN)),
      );
      return recordTokens(record.slots, total, fields);
    }
    const domain = scope.palette.domain(classes);
    const terms = scope.multiset(tokens, domain, false);
    if (terms.reduce((sum, { tuple }) => sum + tupleWidth(tuple), 0) > MOST_EXPANDED) return { total };
    const counts = [...new Instantiator([]).multiset(terms, domain)(NO_BINDING)];
    return colouredTokens(
      domain,
      counts.map(([instance, count]) => [instance, fixedValue(count) ?? NaN]),
    );
  });
}
