import { produce } from 'immer';
import { referencesOf, transitionVariables } from '../colours/references';
import { byId } from '../elements';
import { quoteName } from '../expression/tokens';
import type { Arc, ColourDeclaration, Id, Net, Source } from '../types';
import { freeName } from './definitions';
import { freshId } from './fresh';
import { dropRecords, holdRecords, recordAt, recordNamed, usualTokens } from './record-arcs';
import { asOperand } from './timing';

const VARIABLE_NAMES = ['x', 'y', 'z', 'u', 'v', 'w'];

/** A name in use gets a number. `rename`, `setProperty` with `definition`, and `removeElements` do the rest. */
export function addColour(net: Net, id: Id, kind: ColourDeclaration['kind'], name: string, definition: Source): Net {
  return { ...net, colours: [...(net.colours ?? []), { id, kind, name: freeName(net, name), definition }] };
}

/**
 * Gives places a domain, or takes it away with blank text. Tokens and weights follow where that is plain: a count
 * becomes so many of each colour, and a weight so many of a tuple of variables, which are declared if there are none.
 */
export function setDomain(net: Net, ids: Iterable<Id>, domain: Source): Net {
  const record = recordNamed(net, domain);
  const [all, changing] = [new Set(ids), (id: Id): boolean => recordAt(net, id) !== record];
  if (!record && !classesIn(net, domain)) return setClasses(net, all, domain);
  const plain = dropRecords(net, new Set([...all].filter((id) => recordAt(net, id) && changing(id))));
  if (!record) return setClasses(plain, all, domain);
  const chosen = new Set([...all].filter(changing));
  return setClasses(holdRecords(setClasses(plain, chosen, ''), chosen, domain, record), all, domain);
}

function setClasses(net: Net, chosen: Set<Id>, domain: Source): Net {
  const classes = classesIn(net, domain);
  const all = classes?.map(() => 'all');
  // Also before there are arcs, which would otherwise be drawn with all colours.
  const declared = classes ? withVariables(net, classes) : net;
  const used = transitionVariables(declared);
  return produce(declared, (draft) => {
    for (const place of draft.places.filter(({ id }) => chosen.has(id))) {
      if (domain.trim() === '') delete place.domain;
      else place.domain = domain;
      if (all && place.tokens.trim() !== '0') place.tokens = refitted(place.tokens, all, /^all(, ?all)*$/);
    }
    if (!classes) return;
    for (const arc of draft.arcs.filter(({ place, kind }) => chosen.has(place) && kind !== 'reset')) {
      const before = byId(net.places).get(arc.place)?.domain;
      if (before !== undefined && classesIn(net, before)?.join('\n') === classes.join('\n')) continue;
      arc.weight = refitted(arc.weight, tupleOf(declared, classes, used.get(arc.transition)), /^[^<>()+-]*$/);
    }
  });
}

/** The weight for a new arc: 1, or a tuple of variables, by preference those that the transition has. */
export function usualWeight(net: Net, arc: Pick<Arc, 'kind' | 'place' | 'transition' | 'bag'>): Source {
  const { place, transition } = arc;
  const record = recordAt(net, place);
  if (record) return usualTokens(net, record, arc);
  const classes = classesIn(net, byId(net.places).get(place)?.domain ?? '');
  if (!classes?.length) return '1';
  return `<${tupleOf(net, classes, transitionVariables(net).get(transition)).join(', ')}>`;
}

/** None for blank text, and undefined for text that is not yet a product of the net's classes. */
function classesIn({ colours = [] }: Net, domain: Source): string[] | undefined {
  if (domain.trim() === '') return [];
  const names = referencesOf('domain', domain).map(({ name }) => name);
  const isClass = (name: string): boolean => colours.some((each) => each.kind === 'class' && each.name === name);
  return names.length > 0 && names.every(isClass) ? names : undefined;
}

function variablesOver({ colours = [] }: Net, name: string): string[] {
  return colours
    .filter(({ kind, definition }) => kind === 'variable' && referencesOf(kind, definition).at(0)?.name === name)
    .map((variable) => variable.name);
}

function withVariables(net: Net, classes: string[]): Net {
  return classes.reduce((grown, name, at) => {
    if (variablesOver(grown, name).length >= classes.slice(0, at + 1).filter((each) => each === name).length)
      return grown;
    const free = VARIABLE_NAMES.find((each) => freeName(grown, each) === each) ?? VARIABLE_NAMES[0];
    return addColour(grown, freshId(), 'variable', free, quoteName(name));
  }, net);
}

function tupleOf(net: Net, classes: string[], preferred: string[] = []): string[] {
  const taken = new Set<string>();
  return classes.map((name) => {
    const candidates = variablesOver(net, name);
    const free = candidates.filter((each) => !taken.has(each));
    const variable = free.find((each) => preferred.includes(each)) ?? free.at(0) ?? candidates.at(0);
    if (variable === undefined) return 'all';
    taken.add(variable);
    return quoteName(variable);
  });
}

/** Puts the tuple in place of a lone one that is `replaceable`, or after a count. Anything else is the user's to mend. */
function refitted(source: Source, tuple: string[], replaceable: RegExp): Source {
  const lone = /^([^<>]*)<([^<>]*)>$/.exec(source.trim());
  if (lone ? !replaceable.test(lone[2]) : source.trimEnd().endsWith('>')) return source;
  const count = (lone ? lone[1].replace(/\*\s*$/, '') : source).trim() || '1';
  if (tuple.length === 0) return count;
  return `${count === '1' ? '' : `${lone ? count : asOperand(count)} `}<${tuple.join(', ')}>`;
}

/** The tuple for one token of each colour of the domain. */
export function everyColour(domain: Source): Source {
  const tuple = referencesOf('domain', domain).map(() => 'all');
  return `<${tuple.join(', ') || 'all'}>`;
}
