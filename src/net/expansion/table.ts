import { coloursOf, isIn, spellColour, type ColourSet } from '../colours/classes';
import type { InputError } from '../errors';
import type { Formula } from '../expression/formula';
import { mistake, quoteName } from '../expression/tokens';
import { countOf } from '../numbers';
import type { RowSyntax, Spanned } from './parse';

/** What an index or a bound variable runs over. A range is a class without a declaration, and its colours are numbers. */
export type Domain = ColourSet & { isRange?: true };

export interface Table {
  domains: Domain[];
  /** By their colours, joined by commas. */
  entries: Map<string, TableEntry>;
}

export interface TableEntry {
  /** As it is set, such as `mttf[cpu]`. */
  name: string;
  /** Its text in the table's value. */
  written: Spanned;
  formula: Formula;
}

export function entryName(table: string, domains: Domain[], colours: number[]): string {
  return `${quoteName(table)}[${colours.map((colour, at) => spellColour(domains[at].of, colour)).join(', ')}]`;
}

/** As in `web[2]`, or without a domain the name alone. */
export function memberName(name: string, domain: Domain | undefined, index = NaN): string {
  return domain ? entryName(name, [domain], [index]) : quoteName(name);
}

/** Why the number is no index of the domain, if it is none. */
export function checkIndex(domain: Domain, index: number): string | undefined {
  if (isIn(domain, index)) return undefined;
  const { of } = domain;
  const isColour = Number.isInteger(index) && index >= of.first && index < of.first + of.size;
  const label = isColour ? spellColour(of, index) : Number.isNaN(index) ? 'an undefined value' : index;
  return `${label} is not in ${domain.name}`;
}

/**
 * The entries of a table as they were written, each with its colours. `keyOf` reads a key. `refuse` is told where the
 * text does not fit the domains, and if it returns, what does not fit is left out.
 */
export function* cellsOf(
  row: RowSyntax,
  domains: Domain[],
  keyOf: (key: Spanned, domain: Domain) => number,
  refuse: (fault: InputError) => void,
): Generator<[colours: number[], entry: Spanned]> {
  const [domain, ...inner] = domains;
  const { cells } = row;
  const isKeyed = cells.some(({ key }) => key);
  if (!isKeyed && cells.length !== domain.size) {
    const given = countOf(cells.length, 'is given', 'are given');
    refuse(mistake(`${domain.name} needs ${countOf(domain.size, 'entry', 'entries')}, and ${given}`, row));
  }
  const [inTurn, seen] = [coloursOf(domain), new Set<number>()];
  for (const { key, value } of cells) {
    const colour = key ? keyOf(key, domain) : ((inTurn.next().value as number | undefined) ?? NaN);
    const fault =
      (isKeyed && !key && 'give a key for every entry, or for none') ||
      checkIndex(domain, colour) ||
      (seen.has(colour) && `${spellColour(domain.of, colour)} is given twice`);
    seen.add(colour);
    if (fault) refuse(mistake(fault, key ?? value));
    else if (value.kind === 'expression' && inner.length === 0) yield [[colour], value];
    else if (value.kind === 'row' && inner.length > 0)
      for (const [colours, entry] of cellsOf(value, inner, keyOf, refuse)) yield [[colour, ...colours], entry];
    else if (inner.length === 0) refuse(mistake('the table has no further index, so this must be a number', value));
    else refuse(mistake(`this must be a row in braces, with an entry for each of ${inner[0].name}`, value));
  }
  if (!isKeyed) return;
  for (const colour of coloursOf(domain)) {
    if (seen.has(colour)) continue;
    refuse(mistake(`there is no entry for ${spellColour(domain.of, colour)}`, row));
    return;
  }
}
