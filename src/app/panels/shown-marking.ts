import { colouredTokens, type ColouredTokens } from '../../drawing/coloured-tokens';
import type { Id, Net } from '../../net/types';
import { domainSize } from '../../net/unfolding/tuples';
import type { ShownMarking } from '../store/overlay';
import { flatNodes } from '../store/scopes';

/** Folds a marking of the net's model, where each colour of a place is a place, back onto the flat net. `kept` is its folding's. */
export function shownMarking(net: Net, marking: ArrayLike<number>, kept?: number[][]): ShownMarking {
  const shown = new Map<Id, number | ColouredTokens>();
  let first = 0;
  const flat = flatNodes(net);
  for (const [at, { id }] of flat?.places.entries() ?? []) {
    const classes = flat?.classes[at] ?? [];
    const size = kept?.[at].length ?? domainSize(classes);
    const held: [number, number][] = [];
    for (let instance = 0; instance < size; instance++) {
      if (marking[first + instance] > 0) held.push([kept?.[at][instance] ?? instance, marking[first + instance]]);
    }
    shown.set(id, classes.length === 0 ? marking[first] : colouredTokens(classes, held));
    first += size;
  }
  return shown;
}
