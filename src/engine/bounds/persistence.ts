import { constantOf } from '../../net/expression/formula';
import type { Model } from '../model/model';
import { influences, placesInExpressions } from '../structure/influence';

/** Tells whether the structure proves that no firing takes away a transition's concession or lowers its degree. */
export function persistence(model: Model, exclusive: (a: number, b: number) => boolean): (t: number) => boolean {
  const { of, at } = influences(model);
  return (t) => {
    const transition = model.transitions[t];
    const { wantsMore, wantsFewer, raises, lowers } = of[t];
    const rivals = [...[...wantsMore].flatMap((p) => at.lowers[p]), ...[...wantsFewer].flatMap((p) => at.raises[p])];
    if (!rivals.every((rival) => rival === t || exclusive(t, rival))) return false;
    if (constantOf(transition.servers) === 1) return true;
    // One server's firing must not stop the others.
    const read = placesInExpressions(model, transition);
    return ![...raises].some((p) => wantsFewer.has(p)) && ![...lowers].some((p) => read.has(p));
  };
}
