import { quoteName } from '../../net/expression/tokens';
import type { FieldContext } from '../../net/fields';
import type { Net, Source } from '../../net/types';
import { scopeOf } from './check';
import { openBrackets, singleColours } from './colour-completion';
import type { Suggestion } from './suggestion';

export const NAME = String.raw`"(?:[^"\\]|\\.)*"|\p{ID_Continue}+`;
const BINDING = new RegExp(String.raw`^\(\s*(${NAME})\s+in\s+([^:]*):`, 'iu');
const ARGUMENT = new RegExp(String.raw`(${NAME})\s*(?::\s*(${NAME}))?`, 'gu');

export function namesOf(list: { name: string }[], detail: string): Suggestion[] {
  return list.map(({ name }) => ({ label: quoteName(name), detail }));
}

/** A name that is followed by brackets, with the caret between them. */
function opening(name: string, detail: string, [open, close]: string): Suggestion {
  const label = quoteName(name);
  return { label, detail, template: `${label.replace(/[{}]/g, '\\$&')}${open}\${}${close}` };
}

/** Parameters and tables. */
export function constantsOf({ parameters }: Net): Suggestion[] {
  return parameters.map(({ name, index, value }) =>
    index === undefined ? { label: quoteName(name), detail: `= ${value}` } : opening(name, `[${index}]`, '[]'),
  );
}

export function definesOf({ defines = [] }: Net): Suggestion[] {
  return defines.map(({ name, arguments: signature, expression }) =>
    signature === undefined
      ? { label: quoteName(name), detail: `= ${expression}` }
      : opening(name, `(${signature})`, '()'),
  );
}

/** Found by the name alone, for those who forget the `#`. */
export function tokensOf({ places }: Net): Suggestion[] {
  return namesOf(places, 'tokens').map((place) => ({ ...place, displayLabel: `#${place.label}` }));
}

export function timesOf({ schedules = [] }: Net, withNow: boolean): Suggestion[] {
  return [...namesOf(schedules, 'schedule'), ...(withNow ? [{ label: 'now', detail: 'model time' }] : [])];
}

/** The arguments of the define, and the variables of the sums that the caret stands in. */
export function boundNames(lead: string, { signature = '' }: FieldContext): Suggestion[] {
  const summed = openBrackets(lead, false).map(({ at }) => BINDING.exec(lead.slice(at)));
  return [...summed, ...signature.matchAll(ARGUMENT)].flatMap((match) =>
    match ? { label: match[1], detail: `: ${match.at(2) ?? 'a number'}` } : [],
  );
}

/** The colours and variables that fit this position of a table's index. */
export function indexParts(net: Net, bound: boolean, index: Source, position: number): Suggestion[] {
  const wanted = index.split(',').at(position)?.trim();
  const name = net.colours?.find((each) => quoteName(each.name) === wanted)?.name;
  return singleColours(net, bound, name === undefined ? undefined : scopeOf(net).palette.setNamed(name)?.of);
}
