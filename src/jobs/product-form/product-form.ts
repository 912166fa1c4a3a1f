import { productFormFigures } from '../../engine/exact/by-product-form';
import { measured } from '../../engine/exact/measured';
import { compile } from '../../engine/model/compile';
import { erased } from '../../engine/model/erase';
import { namedMarking } from '../../engine/model/markings';
import { publicValue } from '../../engine/queries/measures';
import type { Marking, Model } from '../../engine/model/model';
import { classify } from '../../engine/product-form/classify';
import { detectProductForm } from '../../engine/product-form/detect';
import type { ProductForm } from '../../engine/product-form/form';
import { partsOf } from '../../engine/product-form/parts';
import type { SolutionOptions } from '../../engine/product-form/solution/blocks';
import { ProductFormSolution } from '../../engine/product-form/solution/solution';
import { overloadedPlaces } from '../../engine/product-form/stability';
import { readMarking } from '../../engine/simulation/criteria/read-marking';
import { MethodError } from '../../net/errors';
import type { JobContext } from '../../runtime/context';
import { withProvenance } from '../provenance';
import type { ProductFormInput, ProductFormProgress, ProductFormResult, SolutionReport, Solved } from './types';
import { reportFailure, reportForm } from './verdict';
import { PRODUCT_FORM } from '../../options/product-form';
import { withDefaults } from '../../options/schema';

interface Extras {
  markings: Marking[];
  distributions: boolean;
}

/** Applies the theorem and, where it holds, finds the long-run distribution without listing the markings. */
export function productForm(input: ProductFormInput, { report }: JobContext<ProductFormProgress>): ProductFormResult {
  const { net, algorithm, maxMegabytes, distributions = false } = withDefaults(PRODUCT_FORM.options, input);
  return withProvenance(net, () => {
    const model = erased(compile(net));
    const markings = (input.markings ?? []).map((text) => readMarking(model, text));
    const form = detectProductForm(model);
    if (!form.holds) return reportFailure(net, model, form);
    const verdict = reportForm(model, form);
    report({ verdict });
    const options: SolutionOptions = { algorithm, maxMegabytes, onProgress: ({ nodes }) => report({ verdict, nodes }) };
    return { ...verdict, ...solve(model, form, options, { markings, distributions }) };
  });
}

function solve(model: Model, form: ProductForm, options: SolutionOptions, extras: Extras): Solved {
  const parts = partsOf(model, form);
  const unstable = new Set(overloadedPlaces(model, form, parts).map(({ element }) => element));
  const overloaded = model.places.filter(({ id }) => unstable.has(id)).map(({ name }) => name);
  let solution: ProductFormSolution | undefined;
  try {
    solution = new ProductFormSolution(model, form, options, parts);
    return { class: classify(model, parts, solution.blocks), overloaded, solution: reportSolution(solution, extras) };
  } catch (error) {
    if (!(error instanceof MethodError)) throw error;
    return { class: classify(model, parts, solution?.blocks), overloaded, unsolved: error.message };
  }
}

function reportSolution(solution: ProductFormSolution, { markings, distributions }: Extras): SolutionReport {
  const { model } = solution;
  const written = model.measures.filter((measure) => measure.written);
  const { means, utilisations, throughputs, measures } = measured({ ...model, measures: written }, {}, () =>
    productFormFigures(solution),
  );
  const figuresOf = (place: number): SolutionReport['places'][string] => ({
    mean: means[place],
    utilisation: utilisations[place],
    distribution: distributions ? solution.distribution(place) : undefined,
  });
  return {
    logG: solution.logConstant,
    states: solution.count()?.toString(),
    algorithms: [...new Set(solution.blocks.map(({ algorithm }) => algorithm))],
    places: Object.fromEntries(model.places.map(({ name }, place) => [name, figuresOf(place)])),
    throughputs: Object.fromEntries(model.transitions.map(({ name }, t) => [name, throughputs[t]])),
    measures: Object.fromEntries(written.map(({ name }, at) => [name, publicValue(measures[at])])),
    warnings: [],
    markings: markings.map((marking) => {
      const logProbability = solution.logProbability(marking);
      const reachable = logProbability > -Infinity;
      return {
        marking: namedMarking(model, marking),
        reachable,
        probability: Math.exp(logProbability),
        logProbability,
      };
    }),
  };
}
