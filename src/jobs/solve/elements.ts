import type { Solution } from '../../engine/exact/types';
import { expectations, valuesOf, type StateDistribution } from '../../engine/markov/distribution';
import { histogramOfShares, type Histogram } from '../../engine/markov/histogram';
import type { Model } from '../../engine/model/model';
import { totalOf } from '../../engine/model/totals';
import { total } from '../../engine/numerics/vectors';
import { asCondition } from '../../net/expression/formula';
import { stateQuery } from '../../net/query';
import { foldPlaces, foldTransitions, type Family, type Folded } from '../../net/unfolding/folding';
import type { PlaceFigures, SolveResult, TransitionFigures } from './types';

/** The figures of each place and transition, with those of its colours or bindings inside. */
export function elementFigures(model: Model, solution: Solution): Pick<SolveResult, 'places' | 'transitions'> {
  const { places, transitions, folding } = model;
  const { means, utilisations, throughputs, skips } = solution;
  const ofPlace = (p: number): PlaceFigures => ({ mean: means[p], utilisation: utilisations[p] });
  const skipsOf = (t: number, count = 1): Pick<TransitionFigures, 'skips'> =>
    skips && count > 0 && transitions[t].calendar ? { skips: total(skips.subarray(t, t + count)) } : {};
  const ofTransition = (t: number): TransitionFigures => ({ throughput: throughputs[t], ...skipsOf(t) });
  if (!folding) {
    return {
      places: Object.fromEntries(places.map(({ name }, p) => [name, ofPlace(p)])),
      transitions: Object.fromEntries(transitions.map(({ name }, t) => [name, ofTransition(t)])),
    };
  }
  const used = totalUtilisations(folding.places, solution);
  const inside = <Entry>({ parts }: Folded, entry: (index: number) => Entry): Record<string, Entry> =>
    Object.fromEntries(parts.map(({ label, index }) => [label, entry(index)]));
  const isPlain = (families: Family[], at: number): boolean => families[at].positions.length === 0;
  return {
    places: Object.fromEntries(
      foldPlaces(folding, means).map((place, at) => [
        place.name,
        isPlain(folding.places, at)
          ? ofPlace(folding.places[at].first)
          : { mean: place.total, utilisation: used[at], colours: inside(place, ofPlace) },
      ]),
    ),
    transitions: Object.fromEntries(
      foldTransitions(folding, throughputs).map((each, at) => [
        each.name,
        {
          throughput: each.total,
          ...skipsOf(folding.transitions[at].first, folding.transitions[at].names.length),
          ...(!isPlain(folding.transitions, at) && { bindings: inside(each, ofTransition) }),
        },
      ]),
    ),
  };
}

/** The colours of a place are not independent, so this does not follow from their utilisations. */
function totalUtilisations(families: Family[], { distribution, answer }: Solution): ArrayLike<number> {
  const marked = families.map((family) => asCondition(totalOf(family)));
  if (distribution) return expectations(distribution, distribution.probabilities, marked).values;
  return marked.map((formula, at) =>
    families[at].positions.length > 0 ? (answer(stateQuery(formula)).value ?? NaN) : NaN,
  );
}

export function totalHistogram(distribution: StateDistribution, family: Family): Histogram {
  const shares = new Map<number, number>();
  valuesOf(distribution, totalOf(family)).forEach((total, state) => {
    const probability = distribution.probabilities[state];
    if (probability > 0) shares.set(total, (shares.get(total) ?? 0) + probability);
  });
  return histogramOfShares(shares);
}
