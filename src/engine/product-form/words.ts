import { listNames } from '../../net/words';
import { tokensText } from '../model/markings';
import type { Model } from '../model/model';
import type { TokenBag } from './form';

/** The names of some of the elements, each once and in the net's order. */
export function namesAt(elements: { name: string }[], indices: number[]): string {
  return listNames([...new Set(indices)].sort((a, b) => a - b).map((index) => elements[index].name));
}

export function describeBag({ places }: Pick<Model, 'places'>, bag: TokenBag): string {
  return bag.length > 0 ? tokensText(bag.map(({ place, tokens }) => [places[place].name, tokens])) : '∅';
}
