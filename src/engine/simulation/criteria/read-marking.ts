import { InputError } from '../../../net/errors';
import { isName, isSymbol, quoteName, type Token } from '../../../net/expression/tokens';
import { tokenizeFlat } from '../../../net/modules/flat-names';
import { checkQuantity } from '../../../net/quantities';
import type { Marking, Model } from '../../model/model';

const FORMS = 'write it like 3 p1 + 7 p2, or p1=3,p2=7, or 0 for no tokens';

/** Reads `3 p1 + 7 p2` or `p1=3,p2=7`. Places that are not named are empty. */
export function readMarking({ places }: Pick<Model, 'places'>, text: string): Marking {
  const marking = new Float64Array(places.length);
  try {
    const tokens = tokenizeFlat(text, true).slice(0, -1);
    if (tokens.length === 1 && tokens[0].kind === 'number' && Number(tokens[0].text) === 0) return marking;
    const entries: Token[][] = [[]];
    for (const token of tokens) {
      if (isSymbol(token, '+') || isSymbol(token, ',')) entries.push([]);
      else if (!isSymbol(token, '#') && !isSymbol(token, '*')) entries[entries.length - 1].push(token);
    }
    for (const { name, count } of entries.map(readEntry)) {
      const place = places.findIndex((each) => each.name === name);
      if (place < 0) throw new InputError(`there is no place named ${quoteName(name)}`);
      const fault = checkQuantity('tokens', count) ?? checkQuantity('tokens', marking[place] + count);
      if (fault) throw new InputError(`the tokens in ${quoteName(name)} ${fault}`);
      marking[place] += count;
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError({ where: `the marking "${text}"`, message: error.message });
  }
  return marking;
}

function readEntry(tokens: Token[]): { name: string; count: number } {
  const shape = tokens.map((token) => (isName(token) ? 'name' : token.kind === 'number' ? 'count' : token.text));
  switch (shape.join(' ')) {
    case 'name':
      return { name: tokens[0].text, count: 1 };
    case 'count name':
      return { name: tokens[1].text, count: Number(tokens[0].text) };
    case 'name = count':
      return { name: tokens[0].text, count: Number(tokens[2].text) };
    default:
      throw new InputError(FORMS);
  }
}
