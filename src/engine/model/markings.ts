import { quoteFlat } from '../../net/modules/flat-names';
import { formatNumber } from '../../net/numbers';
import type { Model, ModelPlace } from './model';

const PLACES_LISTED = 12;

/** `2 idle + busy`, with `most` places at most. */
export function tokensText(entries: [name: string, tokens: number][], most = Infinity): string {
  const parts = entries
    .filter(([, tokens]) => tokens > 0)
    .map(([name, tokens]) => `${tokens === 1 ? '' : `${tokens === Infinity ? 'ω' : tokens} `}${quoteFlat(name)}`);
  return (parts.length > most ? [...parts.slice(0, most), '…'] : parts).join(' + ') || 'no tokens';
}

/** A marking for a message. */
export function describeMarking(
  { places }: { places: Pick<ModelPlace, 'name' | 'slot'>[] },
  marking: ArrayLike<number>,
): string {
  const entries = places.map(({ name, slot }, place): [string, number] => [name, slot ? 0 : marking[place]]);
  const values = places.flatMap(({ name, slot }, place) =>
    slot && slot !== 'data' ? `${quoteFlat(name)} = ${formatNumber(marking[place])}` : [],
  );
  return [tokensText(entries, PLACES_LISTED), ...values.slice(0, PLACES_LISTED)].join(', ');
}

/** A marking for a result: the tokens of every place, by name. */
export function namedMarking({ places }: Pick<Model, 'places'>, marking: ArrayLike<number>): Record<string, number> {
  return Object.fromEntries(places.map(({ name }, place) => [name, marking[place]]));
}
