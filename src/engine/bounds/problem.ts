import { factsOf, type Fact } from './facts';
import type { Outline } from './outline';
import { boundOpenPlaces } from './place-bounds';
import { outlineOf } from './plain-outline';
import { BOUNDS } from './support';
import { symmetricOutline } from './symmetry/symmetric-outline';
import { Asymmetry } from './symmetry/symmetry';
import { compile } from '../model/compile';
import { erased } from '../model/erase';
import { featuresOf } from '../model/features';
import { isOfOneColour } from '../model/folded-measures';
import type { Model } from '../model/model';
import { QueryTable } from '../queries/query-table';
import { hasCode, InputError, located, MethodError } from '../../net/errors';
import { leavesOf } from '../../net/expression/resolve';
import { quoteName } from '../../net/expression/tokens';
import { requireSupport } from '../../net/features';
import { isTerm, readsColours, type MeasureExpression } from '../../net/typed/expression';
import { typeNet, type TypedNet } from '../../net/typed/typed-net';
import type { Net, Source } from '../../net/types';
import { originOf } from '../../net/instances';
import { Unfolding } from '../../net/unfolding/unfold';

type Measures = Pick<Model, 'measures' | 'queries'>;

/** A net made ready for the bounds. */
export interface BoundsProblem extends Measures {
  /** `symmetric` is on a coloured net as it stands, and `unfolded` on its unfolding. */
  method: 'plain' | 'symmetric' | 'unfolded';
  outline: Outline;
  facts: Fact[];
  /** Absent for a symmetric net, which is never unfolded. */
  model?: Model;
  /** Why a coloured net was unfolded. */
  asymmetry?: string;
}

export async function problemOf(net: Net, facts: Source[], unfold: boolean): Promise<BoundsProblem> {
  const typed = typeNet(net);
  if (unfold || !typed.coloured || typed.instances)
    return { method: typed.coloured ? 'unfolded' : 'plain', ...(await compiled(typed, facts)) };
  let asymmetry: string;
  try {
    const asked = {
      ...measuresOfTotals(typed),
      facts: readFacts(facts, typed, ofTotals),
    };
    return { method: 'symmetric', ...asked, outline: await symmetricOutline(typed) };
  } catch (error) {
    if (!(error instanceof Asymmetry)) throw error;
    asymmetry = error.message;
  }
  try {
    return { method: 'unfolded', asymmetry, ...(await compiled(typed, facts)) };
  } catch (error) {
    if (!hasCode(error, 'too-large-to-unfold')) throw error;
    throw new MethodError(
      `the bounds cannot use symmetry, since ${asymmetry}; and ${error.problems[0].message}; use fewer colours`,
    );
  }
}

async function compiled(typed: TypedNet, sources: Source[]): Promise<Omit<BoundsProblem, 'method'>> {
  const unfolding = new Unfolding(typed);
  const model = erased(compile(unfolding));
  requireSupport(featuresOf(model), BOUNDS);
  const facts = readFacts(sources, typed, (measure) => unfolding.measure(measure));
  const outline = outlineOf(model);
  await boundOpenPlaces(outline);
  return {
    outline,
    model,
    facts,
    measures: model.measures.filter(({ name, written }) => written || !isOfOneColour(name)),
    queries: model.queries,
  };
}

/** On the coloured net, where a place or a transition stands for its total. */
function measuresOfTotals({ scope: { net }, scope, measures }: TypedNet): Measures {
  const defaults = [
    ...net.places.map(({ name }) => `E{#${quoteName(name)}}`),
    ...net.transitions.map(({ name }) => `X{${quoteName(name)}}`),
  ];
  const written = measures.length > 0;
  const asked = written ? measures : defaults.map((name) => ({ name, expression: scope.measure(name) }));
  const table = new QueryTable();
  return {
    measures: asked.map(({ name, expression }) => ({ name, written, formula: table.formulaOf(ofTotals(expression)) })),
    queries: table.queries,
  };
}

function ofTotals(measure: MeasureExpression): MeasureExpression {
  for (const leaf of leavesOf(measure)) {
    if (leaf.kind === 'measure') ofTotals(leaf.body);
    const parts = leaf.kind === 'term' ? [leaf.body, leaf.condition ?? []].flat() : [];
    const samples = leaf.kind === 'firings' ? leaf.samples : [];
    const read = [...parts, ...samples.flatMap(({ condition }) => condition ?? [])].flatMap((part) => leavesOf(part));
    if (samples.some(({ bindings }) => bindings) || read.some((each) => !isTerm(each) && readsColours(each)))
      throw new Asymmetry('a measure or a fact singles out some colours');
  }
  return measure;
}

function readFacts(
  sources: Source[],
  { scope: top, instances = [] }: TypedNet,
  lower: (measure: MeasureExpression) => MeasureExpression,
): Fact[] {
  const ofInstances = instances.flatMap(({ id, name }) => {
    const { path, element, index } = originOf(id);
    const scope = top.at([...path, { instance: element, index }]);
    return (scope.net.facts ?? []).map((source) => ({ source, scope, told: `${source}, in ${name}` }));
  });
  return [...sources.map((source) => ({ source, scope: top, told: source })), ...ofInstances].flatMap(
    ({ source, scope, told }) =>
      located(
        () => factsOf(source, scope, lower).map((fact) => ({ ...fact, source: told })),
        ({ problems }) => new InputError(problems.map(({ message }) => ({ where: `fact ${told}`, message }))),
      ),
  );
}
