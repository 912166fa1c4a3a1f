import { produce } from 'immer';
import { byId } from '../elements';
import { quoteName } from '../expression/tokens';
import { recordIn } from '../records/declared';
import { outlineRecord, outlineTokens, writeTokens, type WrittenToken } from '../records/outline';
import type { Arc, ColourDeclaration, Id, Net, Source } from '../types';
import { freeName } from './definitions';
import { freshId } from './fresh';

/** Names that people give to the time at which a token was made. */
export const TIME_OF_BIRTH = /^(born|birth|arriv|start|since|creat|enter)/i;

/** The record that a domain names, or over which a variable ranges. */
export function recordNamed({ colours }: Net, domain: Source | undefined): ColourDeclaration | undefined {
  const record = recordIn({ colours }, domain);
  return record === undefined ? undefined : colours?.find(({ kind, name }) => kind === 'record' && name === record);
}

export function recordAt(net: Net, place: Id): ColourDeclaration | undefined {
  return recordNamed(net, byId(net.places).get(place)?.domain);
}

export function recordVariables(net: Net, record: ColourDeclaration): string[] {
  return (net.colours ?? []).flatMap(({ kind, name, definition }) =>
    kind === 'variable' && recordNamed(net, definition) === record ? name : [],
  );
}

/** It is named after the record, as `j` for `Job`, or by one of the next letters. */
export function addRecordVariable(net: Net, record: ColourDeclaration, id = freshId()): Net {
  const letters = 'abcdefghijkmnrsuvwz';
  const from = Math.max(0, letters.indexOf(record.name.charAt(0).toLowerCase()));
  const isFree = (each: string): boolean =>
    freeName(net, each) === each && !net.colours?.some(({ definition }) => definition.split(/\W+/).includes(each));
  const name = Array.from(letters.slice(from) + letters).find(isFree) ?? freeName(net, 'token');
  return {
    ...net,
    colours: [...(net.colours ?? []), { id, kind: 'variable', name, definition: quoteName(record.name) }],
  };
}

/** A new token, whose time of birth is set if it has a field for that. */
export function newToken({ name, definition }: ColourDeclaration): WrittenToken {
  const born = outlineRecord(definition)?.filter(([field, type]) => type === 'real' && TIME_OF_BIRTH.test(field)) ?? [];
  return { count: '1', name, isNew: true, fields: born.slice(0, 1).map(([field]) => [field, 'now']) };
}

export function variablesOn(arcs: Arc[]): string[] {
  return arcs
    .flatMap(({ weight }) => outlineTokens(weight) ?? [])
    .flatMap(({ name, isNew }) => (isNew ? [] : (name ?? [])));
}

type ArcEnds = Pick<Arc, 'kind' | 'place' | 'transition' | 'bag'> & { id?: Id };

/** The arcs by which the transition takes or reads tokens of this record. */
export function bindingArcs(net: Net, transition: Id, record?: ColourDeclaration): Arc[] {
  return net.arcs.filter((arc) => {
    const held = arc.transition === transition && ['input', 'read'].includes(arc.kind) && recordAt(net, arc.place);
    return held && held === (record ?? held);
  });
}

/** An input takes a variable that is still free. An output passes on a token that is taken, or else makes one. */
export function usualTokens(net: Net, record: ColourDeclaration, { id, kind, transition, bag = 0 }: ArcEnds): Source {
  if (kind === 'inhibitor' || kind === 'reset') return '1';
  const inputs = bindingArcs(net, transition, record).filter((arc) => arc.id !== id);
  if (kind !== 'output') {
    const free = recordVariables(net, record).find((name) => !variablesOn(inputs).includes(name));
    return free === undefined ? '1' : `<${quoteName(free)}>`;
  }
  const taken = variablesOn(inputs.filter((arc) => arc.kind === 'input'));
  const passed = variablesOn(outputsOf(net, transition).filter((arc) => arc.id !== id && (arc.bag ?? 0) === bag));
  const name = taken.find((each) => !passed.includes(each)) ?? taken.at(0);
  return name === undefined ? writeTokens([newToken(record)]) : `<${quoteName(name)}>`;
}

function outputsOf({ arcs }: Net, transition: Id): Arc[] {
  return arcs.filter((arc) => arc.transition === transition && arc.kind === 'output');
}

function withWeight(net: Net, id: Id, weight: Source): Net {
  return { ...net, arcs: net.arcs.map((arc) => (arc.id === id ? { ...arc, weight } : arc)) };
}

/**
 * Gives an arc at a place of records its usual tokens, with a new variable if none is free. After the first input, the
 * outputs that still make the usual new token pass that one on, so the order in which arcs are drawn is no matter.
 */
export function inscribe(net: Net, id: Id): Net {
  const arc = byId(net.arcs).get(id);
  const record = arc && recordAt(net, arc.place);
  if (!record) return net;
  const binds = arc.kind === 'input' || arc.kind === 'read';
  const declared = binds && usualTokens(net, record, arc) === '1' ? addRecordVariable(net, record) : net;
  const inscribed = withWeight(declared, id, usualTokens(declared, record, arc));
  const others = bindingArcs(net, arc.transition, record).filter((each) => each.kind === 'input' && each.id !== id);
  if (arc.kind !== 'input' || variablesOn(others).length > 0) return inscribed;
  return outputsOf(net, arc.transition)
    .filter(({ place, weight }) => recordAt(net, place) === record && weight === writeTokens([newToken(record)]))
    .reduce((next, output) => inscribe(next, output.id), inscribed);
}

/** Plain places come to hold records. An input of several tokens keeps its number, which takes the first so many. */
export function holdRecords(net: Net, places: Set<Id>, domain: Source, record: ColourDeclaration): Net {
  const held = { ...net, places: net.places.map((place) => (places.has(place.id) ? { ...place, domain } : place)) };
  const arcs = net.arcs.filter(({ place }) => places.has(place));
  const bound = arcs
    .filter(({ kind, weight }) => kind !== 'output' && weight.trim() === '1')
    .reduce((next, { id }) => inscribe(next, id), held);
  return arcs
    .filter(({ kind }) => kind === 'output')
    .reduce((next, arc) => {
      const [usual] = outlineTokens(usualTokens(next, record, arc)) ?? [];
      const isCount = outlineTokens(arc.weight)?.every(({ name }) => name === undefined);
      return isCount ? withWeight(next, arc.id, writeTokens([{ ...usual, count: arc.weight.trim() }])) : next;
    }, bound);
}

/** How many tokens with data the text stands for. */
export function countOfTokens(text: Source): Source | undefined {
  const counts = outlineTokens(text)?.map(({ count }) => count);
  const total = counts?.reduce((sum, count) => sum + Number(count), 0);
  return Number.isNaN(total) ? counts?.join(' + ') : total?.toString();
}

/** Places of records become plain, and their tokens and arcs become counts. */
export function dropRecords(net: Net, places: Set<Id>): Net {
  return produce(net, (draft) => {
    for (const place of draft.places.filter(({ id }) => places.has(id))) {
      delete place.domain;
      delete place.order;
      place.tokens = countOfTokens(place.tokens) ?? place.tokens;
    }
    for (const arc of draft.arcs) if (places.has(arc.place)) arc.weight = countOfTokens(arc.weight) ?? arc.weight;
  });
}
