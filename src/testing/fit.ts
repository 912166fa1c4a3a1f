import { chiSquareTest } from '../engine/fit/chi-square';
import { delayLaw, type FamilyMember } from '../engine/fit/families';
import { kolmogorovTest } from '../engine/fit/kolmogorov';
import { likeliest } from '../engine/fit/likelihood';
import { sampleOf } from '../engine/fit/sample';
import { randomStream } from '../engine/stats/random';
import { variateOf } from '../engine/stats/variates';

/** One member of each family, each with a mean of a few units. */
export const LAWS: FamilyMember[] = [
  { distribution: 'exponential', parameters: [0.5] },
  { distribution: 'erlang', parameters: [3, 1] },
  { distribution: 'gamma', parameters: [1.5, 0.5] },
  { distribution: 'weibull', parameters: [2.2, 5] },
  { distribution: 'lognormal', parameters: [1, 0.6] },
  { distribution: 'normal', parameters: [3, 2] },
  { distribution: 'uniform', parameters: [2.1, 7.2] },
  { distribution: 'triangular', parameters: [1, 3, 8] },
  { distribution: 'hyperexp', parameters: [0.7, 1, 0.3, 0.1] },
];

/** Sample number `index` of a law, rounded to `step` if that is given. */
export function drawSample(law: FamilyMember, count: number, index = 0, step = 0) {
  const [draw, random] = [variateOf(delayLaw(law)), randomStream(1, index)];
  const values = Array.from({ length: count }, () => draw(random, []));
  return sampleOf({ values: step ? values.map((x) => step * Math.round(x / step)) : values });
}

/** How often each test, at the 5% level, rejects a family that was fitted to samples of `law`. */
export function rejectionRates(law: FamilyMember, count: number, samples: number, step = 0, family = law.distribution) {
  const rejected = { chiSquare: 0, kolmogorov: 0 };
  for (let index = 0; index < samples; index++) {
    const sample = drawSample(law, count, index, step);
    const fitted = likeliest(family, sample);
    if (typeof fitted === 'string') continue;
    if ((chiSquareTest(fitted, sample)?.p ?? 1) <= 0.05) rejected.chiSquare++;
    // With 19 replicates, p is 0.05 exactly when none exceeds the data.
    if ((kolmogorovTest(fitted, sample, 19, randomStream(2, index))?.p ?? 1) <= 0.05) rejected.kolmogorov++;
  }
  return { chiSquare: rejected.chiSquare / samples, kolmogorov: rejected.kolmogorov / samples };
}
