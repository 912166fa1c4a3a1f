import { evaluate, type Formula } from '../../net/expression/formula';
import { formulaSource, instantiate } from '../model/source';
import { inBlocks, type Range } from '../numerics/specialise';
import { StateSpace } from '../states/explicit/state-space';

/** With fewer states, generated code would not repay its compiling. Engines do not optimise much longer code. */
const GENERATE_FROM = 100_000;
const MAX_SOURCE_LENGTH = 40_000;

/** The states of a chain as markings: state i is marking `markings[i]` of the space. */
export interface States {
  space: Pick<StateSpace, 'model' | 'marking'>;
  markings: Int32Array;
}

export interface StateDistribution extends States {
  probabilities: Float64Array;
}

/** Sums over the states, each weighted by its probability or by the time spent in it. */
export interface Expectations {
  /** By place. */
  means: Float64Array;
  utilisations: Float64Array;
  /** By formula. */
  values: Float64Array;
}

/** A formula need not be defined in markings of weight 0. */
export function expectations(
  { space, markings }: States,
  weights: Float64Array,
  formulas: Formula[] = [],
): Expectations {
  const marking = new Float64Array(space.model.places.length);
  const [means, utilisations, values] = [marking.slice(), marking.slice(), new Float64Array(formulas.length)];
  const sums = { means, utilisations, values };
  const generated =
    weights.length >= GENERATE_FROM && space instanceof StateSpace && summing(space, markings, weights, formulas, sums);
  if (generated) {
    inBlocks(weights.length, generated);
    return sums;
  }
  for (let i = 0; i < weights.length; i++) {
    const weight = weights[i];
    if (weight === 0) continue;
    space.marking(markings[i], marking);
    for (let place = 0; place < marking.length; place++) {
      means[place] += weight * marking[place];
      // Without a branch, which could not be predicted.
      utilisations[place] += weight * Number(marking[place] > 0);
    }
    for (let k = 0; k < formulas.length; k++) values[k] += weight * evaluate(formulas[k], marking);
  }
  return sums;
}

/** The same sums, to the bit, by code that is written for one packing. */
function summing(
  space: StateSpace,
  markings: Int32Array,
  weights: Float64Array,
  formulas: Formula[],
  sums: Expectations,
): Range | undefined {
  const { packed, packing } = space.markings;
  if (packing.hasWideFields) return undefined;
  const { words, word, shift, mask } = packing;
  const places = space.model.places.map(
    (_, p) => `const p${p} = (packed[at + ${word[p]}] >> ${shift[p]}) & ${mask[p]};
      means[${p}] += weight * p${p}; utilisations[${p}] += weight * ((0 - p${p}) >>> 31);`,
  );
  const values = formulas.map((formula, k) => `values[${k}] += weight * ${formulaSource(formula, (p) => `p${p}`)};`);
  const source = `
    const { packed, markings, weights, means, utilisations, values } = arrays;
    return (from, to) => {
      for (let i = from; i < to; i++) {
        const weight = weights[i], at = markings[i] * ${words};
        if (weight === 0) continue;
        ${[...places, ...values].join('\n')}
      }
    };`;
  const arrays = { packed, markings, weights, ...sums };
  return source.length > MAX_SOURCE_LENGTH ? undefined : (instantiate(source, { arrays }) as Range | undefined);
}

/** A formula's value in each state. */
export function valuesOf({ space, markings }: States, formula: Formula): Float64Array {
  const marking = new Float64Array(space.model.places.length);
  return Float64Array.from(markings, (index) => evaluate(formula, space.marking(index, marking)));
}

/** Only a few numbers are sorted at a time. */
function nthLargest(numbers: Float64Array, n: number): number {
  const kept = new Float64Array(Math.min(numbers.length, 2 * n + 1024));
  let [count, least] = [0, -Infinity];
  for (let i = 0; i < numbers.length; i++) {
    if (numbers[i] <= least) continue;
    if (count === kept.length) {
      least = kept.sort().copyWithin(0, count - n)[0];
      count = n;
    }
    kept[count++] = numbers[i];
  }
  return kept.subarray(0, count).sort()[count - n];
}

/** The `count` likeliest states, the likeliest first. */
export function likeliest(probabilities: Float64Array, count: number): Int32Array {
  const size = Math.min(count, probabilities.length);
  const threshold = nthLargest(probabilities, size);
  const chosen = new Int32Array(size);
  let found = 0;
  for (let i = 0; i < probabilities.length; i++) if (probabilities[i] > threshold) chosen[found++] = i;
  for (let i = 0; found < size; i++) if (probabilities[i] === threshold) chosen[found++] = i;
  return chosen.sort((a, b) => probabilities[b] - probabilities[a] || a - b);
}
