import { spellColour, type ColourClass } from '../../net/colours/classes';
import { unlessInvalid } from '../../net/errors';
import { quoteName } from '../../net/expression/tokens';
import type { ColourDeclaration, Net, Source } from '../../net/types';
import { scopeOf } from './check';
import type { Suggestion } from './suggestion';

const STEPS = ['succ', 'pred'].map((name) => ({ label: `${name}(…)`, template: `${name}(\${})` }));

export function declared({ colours = [] }: Net, ...kinds: ColourDeclaration['kind'][]): Suggestion[] {
  return colours.filter(({ kind }) => kinds.includes(kind)).map(asSuggestion);
}

function asSuggestion({ kind, name, definition }: ColourDeclaration): Suggestion {
  return { label: quoteName(name), detail: kind === 'variable' ? `: ${definition}` : `= ${definition}` };
}

/** What can stand for one colour of the class, or of any class. `bound` allows variables. */
export function singleColours(net: Net, bound: boolean, of?: ColourClass): Suggestion[] {
  const { palette } = scopeOf(net);
  const { colours = [] } = net;
  const classes = of
    ? [of]
    : colours.flatMap(({ kind, name }) => (kind === 'class' && palette.setNamed(name)?.of) || []);
  const fits = ({ kind, name }: ColourDeclaration): boolean =>
    kind === 'variable' && bound && palette.variables.has(name) && (!of || palette.variables.get(name)?.set.of === of);
  return [
    ...colours.filter(fits).map(asSuggestion),
    ...classes.flatMap((each) =>
      (each.names ?? []).map((_, at) => ({ label: spellColour(each, at + 1), detail: `of ${each.name}` })),
    ),
    ...(classes.some(({ ordered }) => ordered) ? STEPS : []),
  ];
}

/** What can stand at this position of a tuple of the domain. Without a domain, that of any class. */
export function tupleParts(net: Net, bound: boolean, domain: Source | undefined, position: number): Suggestion[] {
  const of = domain === undefined ? undefined : classesOf(net, domain).at(position);
  const { palette } = scopeOf(net);
  const subclasses = (net.colours ?? []).filter(
    ({ kind, name }) => kind === 'subclass' && (!of || palette.setNamed(name)?.of === of),
  );
  return [...singleColours(net, bound, of), { label: 'all', detail: 'every colour' }, ...subclasses.map(asSuggestion)];
}

/** None while the domain has a mistake. */
export function classesOf(net: Net, domain: Source): ColourClass[] {
  return unlessInvalid(() => scopeOf(net).palette.domain(domain)) ?? [];
}

/** The brackets that are still open, the innermost last. In a multiset, a `<` outside brackets opens a tuple. */
export function openBrackets(lead: string, isMultiset: boolean): { sign: string; at: number; commas: number }[] {
  const open: ReturnType<typeof openBrackets> = [];
  for (const { 0: sign, index: at } of lead.matchAll(/"(?:[^"\\]|\\.)*"?|[^]/gu)) {
    const inner = open.at(-1);
    if ('([{'.includes(sign) || (sign === '<' && isMultiset && !inner)) open.push({ sign, at, commas: 0 });
    else if (')]}'.includes(sign) || (sign === '>' && inner?.sign === '<')) open.pop();
    else if (sign === ',' && inner) inner.commas++;
  }
  return open;
}
