import { describeMarking } from '../../../engine/model/markings';
import type { Model } from '../../../engine/model/model';
import { bindingLabel, describeTokens, familyOf, foldPlaces, spellNode } from '../../../net/unfolding/folding';

const TUPLES_LISTED = 6;

/** The binding of a transition of the model, such as `x = 1, y = 2`. Empty for a plain one. */
export function bindingOf({ folding }: Model, transition: number): string {
  const family = folding && familyOf(folding.transitions, transition);
  return family ? bindingLabel(family, transition - family.first) : '';
}

/** As a measure writes it: `serve`, or `take[x = 1]`. */
export function firingName(model: Model, transition: number): string {
  const binding = bindingOf(model, transition);
  if (!model.folding || !binding) return model.transitions[transition].name;
  return `${familyOf(model.folding.transitions, transition).name}[${binding}]`;
}

/** As the bags of a `.spn` transition are written, such as `(<1> + <2>) idle + bus`. */
export function markingWords(model: Model, marking: ArrayLike<number>): string {
  if (!model.folding) return describeMarking(model, marking);
  const held = foldPlaces(model.folding, marking).filter(({ total }) => total > 0);
  const terms = held.map((place) => {
    const tokens = describeTokens(place, TUPLES_LISTED);
    return `${tokens === '1' ? '' : tokens.includes(' + ') ? `(${tokens}) ` : `${tokens} `}${spellNode(place)}`;
  });
  return terms.join(' + ') || 'no tokens';
}
