import type { Family, Folding } from '../net/unfolding/folding';
import { note, type Note } from './report';

/** Says how to read the names in a result on a coloured net. */
export function unfoldedNames(origins: Folding | undefined): Note | undefined {
  const family = origins?.places.find(({ positions }) => positions.length > 0);
  if (!family) return undefined;
  return note(
    `Found on the unfolded net, where ${family.names[0]} is the colour <${family.colours[0].join(', ')}> of ${family.name}, ` +
      'and a transition’s name ends in its binding.' +
      (origins?.kept
        ? ' It leaves out colours that no run holds, and bindings that would need them and so are dead.'
        : ''),
  );
}

/** The names of the colours and bindings whose totals are among the entries too. */
export function partsAmong(entries: object, families: Family[] = []): Set<string> {
  const totalled = families.filter(({ name, positions }) => positions.length > 0 && Object.hasOwn(entries, name));
  return new Set(totalled.flatMap(({ names }) => names));
}
