import { InputError } from '../../net/errors';
import { printSyntax } from '../../net/expression/print';
import type { Syntax } from '../../net/expression/syntax';
import { quoteName } from '../../net/expression/tokens';
import type { Transition } from '../../net/types';
import type { NetBuilder } from '../builder';
import { afterAdding, tokensOn } from '../foreign/clocks';
import { parseForeign, type Language } from '../foreign/translate';

/** By place name, its new count. All are read on the marking that the arcs leave, and then set at once. */
export type Update = Map<string, Syntax>;

/** `a = 0; b = b + 1`. Without a semicolon, commas part the assignments. */
export function parseUpdate(text: string, language: Language, places: ReadonlySet<string>): Update {
  const assignments = text.split(text.includes(';') ? ';' : /,(?=\s*[\p{ID_Continue}']+\s*=(?!=))/u);
  return new Map(
    assignments
      .filter((each) => each.trim() !== '')
      .map((assignment) => {
        const [, place = '', value = ''] = /^\s*([^=]*?)\s*=(.*)$/s.exec(assignment) ?? [];
        if (!places.has(place)) throw new InputError(`"${assignment.trim().slice(0, 40)}" does not set a place`);
        return [place, parseForeign(value, language)];
      }),
  );
}

/** An updated place is emptied, and filled with its new count. */
export function applyUpdates(updates: ReadonlyMap<Transition, Update>, builder: NetBuilder): void {
  const [takes, puts] = [tokensOn(builder.net, 'input'), tokensOn(builder.net, 'output')];
  const ids = new Map(builder.net.places.map(({ id, name }) => [name, id]));
  for (const [transition, update] of updates) {
    const { id } = transition;
    const added = (place: string): number => (puts.get(id)?.get(place) ?? 0) - (takes.get(id)?.get(place) ?? 0);
    for (const [name, value] of update) {
      const ends = { place: ids.get(name) ?? '', transition: id };
      const [input, output] = (['input', 'output'] as const).map((kind) => builder.arcBetween({ kind, ...ends }));
      const weight = printSyntax(afterAdding(value, added));
      if (input) input.weight = `max(#${quoteName(name)}, ${input.weight})`;
      else builder.arc({ kind: 'reset', ...ends, weight: '1' });
      if (output) output.weight = weight;
      else if (weight !== '0') builder.arc({ kind: 'output', ...ends, weight });
    }
    builder.warn('marking updates became arcs that read the marking', transition);
  }
}
