import { factAsMeasure, factsOf, type Fact } from '../../engine/bounds/facts';
import { outlineOf, type Outline } from '../../engine/bounds/outline';
import { boundOpenPlaces } from '../../engine/bounds/place-bounds';
import { symmetricOutline } from '../../engine/bounds/symmetry/symmetric-outline';
import { Asymmetry } from '../../engine/bounds/symmetry/symmetry';
import { compile, compileMeasures } from '../../engine/model/compile';
import { isOfOneColour } from '../../engine/model/folded-measures';
import type { Model } from '../../engine/model/model';
import { isColoured } from '../../net/colours/references';
import { InputError, MethodError } from '../../net/errors';
import { variablesOf } from '../../net/expression/formula';
import { Scope } from '../../net/scope';
import type { Net, Source } from '../../net/types';
import { validate } from '../../net/validate';
import type { BoundsResult } from './types';

type Measures = Pick<Model, 'measures' | 'queries'>;

/** A net made ready for the bounds. */
export interface Subject extends Measures {
  method: BoundsResult['method'];
  outline: Outline;
  facts: Fact[];
  /** Absent for a symmetric net, which is never unfolded. */
  model?: Model;
  /** Why a coloured net was unfolded. */
  asymmetry?: string;
}

export async function subjectOf(net: Net, facts: Source[], unfold: boolean): Promise<Subject> {
  if (!isColoured(net)) return { method: 'plain', ...(await compiled(net, facts)) };
  if (unfold) return { method: 'unfolded', ...(await compiled(net, facts)) };
  const problems = validate(net);
  if (problems.length > 0) throw new InputError(problems);
  let asymmetry: string;
  try {
    const asked = { ...measuresOfTotals(net), facts: readFacts(net, facts, measuresOfTotals) };
    return { method: 'symmetric', ...asked, outline: await symmetricOutline(net) };
  } catch (error) {
    if (!(error instanceof Asymmetry)) throw error;
    asymmetry = error.message;
  }
  try {
    return { method: 'unfolded', asymmetry, ...(await compiled(net, facts)) };
  } catch (error) {
    if (!(error instanceof MethodError)) throw error;
    throw new MethodError(
      `the bounds cannot use symmetry, since ${asymmetry}; and ${error.message.split(';')[0]}; use fewer colours`,
    );
  }
}

async function compiled(net: Net, sources: Source[]): Promise<Omit<Subject, 'method'>> {
  const model = compile(net);
  const facts = readFacts(net, sources, compile);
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
function measuresOfTotals(net: Net): Measures {
  const scope = new Scope(net);
  const measures = compileMeasures(net, scope);
  const singlesOut = scope.queries.some((query) =>
    query.observation === 'state'
      ? variablesOf(query.value).has(net.places.length)
      : query.observation === 'throughput' && query.transition === net.transitions.length,
  );
  if (singlesOut) throw new Asymmetry('a measure or a fact singles out some colours');
  return { measures, queries: scope.queries };
}

function readFacts(net: Net, sources: Source[], resolve: (net: Net) => Measures): Fact[] {
  return sources.flatMap((source) => {
    try {
      const asked = { id: 'fact', name: 'the fact', expression: factAsMeasure(source) };
      const { measures, queries } = resolve({ ...net, measures: [...net.measures, asked] });
      return factsOf(source, measures[measures.length - 1].formula, queries);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(error.problems.map(({ message }) => ({ where: `fact ${source}`, message })));
    }
  });
}
