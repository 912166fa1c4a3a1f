import { constantOf, type Formula } from '../../../net/expression/formula';
import { nearWhole } from '../../../net/expression/operations';
import type { Model, NewTokens } from '../../model/model';
import { formulaSource } from '../../model/source';
import { ARRIVALS, IDS } from './arena';
import { BACK, COUNT, FIRST, LAST, LINE, NEXT, PREVIOUS, SEQUENCE } from './lines';
import { FIELDS, ID, PLACE } from './store';
import type { Outcome, Tokens } from './tokens';

// The code that moves the tokens of a firing, k0, k1, …, in the arena A. V is the marking.

export const variable = (index: number): string => `V[${index}]`;

/** Adds a value to those that the code may use, and gives its name. */
export type Bind = (value: unknown) => string;

/** `Tokens.make`, and what then puts the tokens in their places. */
export function makeSource(tokens: Tokens, t: number, bag: number, bind: Bind): { make: string; put: string } {
  const { made } = tokens.outcomeOf(t, bag);
  if (made.some(({ recipe }) => constantOf(recipe.tokens.count) !== 1))
    return { make: `tokens.make(${t}, ${bag});`, put: 'tokens.maker.putAll();' };
  const parts = made.map((each, at) =>
    oneToken(tokens, each, `n${at}_`, made.findIndex(({ keeps }) => keeps === each.keeps) === at, bind),
  );
  return { make: parts.map(({ make }) => make).join(' '), put: parts.map(({ put }) => put).join(' ') };
}

function oneToken(
  { model, store, maker }: Tokens,
  { recipe, keeps }: Outcome['made'][number],
  name: string,
  isFirst: boolean,
  bind: Bind,
): { make: string; put: string } {
  const { place, values, from } = recipe.tokens;
  const { queue, block } = store.shelves[place];
  const drawn = recipe.draws.map((draw) => {
    if (draw.slot < 0) return '';
    return draw.isSound
      ? `${variable(draw.slot)} = ${bind(draw.variate)}(R, M);`
      : `${bind(maker)}.draw(${bind(draw)});`;
  });
  const fields = values.map((value, slot) => {
    const [field, source] = [`${name}${slot}`, formulaSource(value, variable)];
    const check = `${bind(maker)}.check(${bind(recipe)}, ${slot}, ${field});`;
    if (isUnchanged(model, value, from, slot)) return `const ${field} = ${source};`;
    return queue.record.slots[slot].type.kind === 'real'
      ? `const ${field} = ${source}; if (${field} !== ${field}) ${check}`
      : `const ${field} = ${bind(nearWhole)}(${source}); ${check}`;
  });
  const id = keeps >= 0 && isFirst ? `A.reals[(k${keeps} >> 1) + ${ID}]` : `++A.reals[${IDS}]`;
  return {
    make: `${drawn.join(' ')} const ${name} = ${id}; ${fields.join(' ')}`,
    put: `{ const k = allocate(A, ${bind(block)}), F = A.reals; F[(k >> 1) + ${ID}] = ${name};
      ${values.map((_, slot) => `F[(k >> 1) + ${FIELDS + slot}] = ${name}${slot};`).join(' ')}
      ${bind(store)}.shelve(${bind(store.shelves[place])}, k); }`,
  };
}

function isUnchanged({ places }: Model, value: Formula, from: number | undefined, slot: number): boolean {
  const holds = value.kind === 'variable' ? places[value.index].holds : undefined;
  return holds?.kind === 'field' && holds.token === from && holds.slot === slot;
}

/** Whether one token is passed on unchanged, between places in which nothing but their lines knows of it. */
export function onlyRelinks({ model, store }: Tokens, t: number, { place, count, from, values }: NewTokens): boolean {
  const source = from === undefined ? undefined : model.transitions[t].binds?.[from];
  if (!source || source.stays || constantOf(count) !== 1) return false;
  const [before, after] = [store.shelves[source.place], store.shelves[place]];
  return (
    before.words === after.words &&
    values.every((value, slot) => isUnchanged(model, value, from, slot)) &&
    [before, after].every(({ others, key }) => others.length === 0 && !key)
  );
}

/** `Store.remove` and `put` for such a token, which keeps its block. */
export function relinkSource({ store }: Tokens, token: string, source: number, place: number): string {
  const [{ line: from }, { line, mode }] = [store.shelves[source].all, store.shelves[place].all];
  const [end, otherEnd, inward, outward] =
    mode === BACK ? [LAST, FIRST, PREVIOUS, NEXT] : [FIRST, LAST, NEXT, PREVIOUS];
  return `{ const I = A.ints, F = A.reals, previous = I[${token} + ${PREVIOUS}], next = I[${token} + ${NEXT}];
    I[previous === 0 ? ${from + FIRST} : previous + ${NEXT}] = next;
    I[next === 0 ? ${from + LAST} : next + ${PREVIOUS}] = previous;
    I[${from + COUNT}]--; I[${line + COUNT}]++;
    const end = I[${token} + ${inward}] = I[${line + end}];
    I[end === 0 ? ${line + otherEnd} : end + ${outward}] = I[${line + end}] = ${token};
    I[${token} + ${outward}] = 0; I[${token} + ${LINE}] = ${line}; I[${token} + ${PLACE}] = ${place};
    F[(${token} >> 1) + ${SEQUENCE}] = ${mode === BACK ? '' : '-'}(++F[${ARRIVALS}]); }`;
}
