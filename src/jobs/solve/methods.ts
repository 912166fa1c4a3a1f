import { buildChain, type Chain } from '../../engine/markov/chain';

import { isErlangNet } from '../../engine/markov/regenerative/erlang';
import { solveErlang, solveRegenerative } from '../../engine/markov/regenerative/solve';
import type { SolverOptions } from '../../engine/markov/report';
import { solveChain } from '../../engine/markov/solve-chain';

import type { Model } from '../../engine/model/model';
import { isMarkovian } from '../../engine/model/features';
import type { ExploreOptions } from '../../engine/states/explicit/explore';
import { refuseUnbounded } from '../../engine/states/unbounded';
import { MethodError } from '../../net/errors';
import { quoteName } from '../../net/expression/tokens';
import { byProductForm } from './by-product-form';
import type { Solution, SolveInput } from './types';

export interface Listeners extends SolverOptions {
  onExplore: ExploreOptions['onProgress'];
  /** For a caller that can make the chain more cheaply. */
  chainOf?: typeof chainOf;
}

/** Beside a product form, the markings are listed only while that takes about a second. */
const MARKINGS_LISTED_QUICKLY = 200_000;

/** Solves by the method asked for, or by the best one that applies. */
export function solveModel(model: Model, input: SolveInput, listeners: Listeners): Solution {
  const { method = 'auto' } = input;

  if (method === 'erlang') return { method, ...solveErlang(model, { ...input, ...listeners }) };
  if (method === 'regenerative') return { method, ...solveRegenerative(model, { ...input, ...listeners }) };
  if (method === 'auto' && !isMarkovian(model)) return withDelays(model, input, listeners);
  const closedForm = method === 'auto' || method === 'product-form' ? byProductForm(model, input) : undefined;
  if (!closedForm) return byChain(model, input, listeners);
  const wantsMarkings = input.markings !== undefined || input.markingsCsv === true;
  const limit = Math.min(MARKINGS_LISTED_QUICKLY, input.maxStates ?? Infinity);
  if (!wantsMarkings || Number(closedForm.states ?? Infinity) > limit) return closedForm;
  return { ...closedForm, distribution: byChain(model, input, { onExplore: undefined }).distribution };
}

/** Erlang delays are series of phases already, so such a net is a Markov chain however many of them run at once. */
function withDelays(model: Model, input: SolveInput, listeners: Listeners): Solution {
  try {
    return { method: 'regenerative', ...solveRegenerative(model, { ...input, ...listeners }) };
  } catch (error) {
    if (!(error instanceof MethodError && isErlangNet(model))) throw error;
    const solution = solveErlang(model, { ...input, ...listeners });
    return { method: solution.note === undefined ? 'ctmc' : 'erlang', ...solution };
  }
}

function byChain(model: Model, input: SolveInput, listeners: Listeners): Solution {
  const chain = (listeners.chainOf ?? chainOf)(model, input.maxStates, listeners.onExplore);
  const { count, tangible } = chain.space;
  return { method: 'ctmc', states: String(count), tangible: String(tangible), ...solveChain(chain, input, listeners) };
}

export function chainOf(model: Model, maxStates: number | undefined, onProgress: Listeners['onExplore']): Chain {
  const general = model.transitions.find(({ kind }) => kind === 'general');
  if (general) {
    throw new MethodError({
      element: general.id,
      where: `transition ${quoteName(general.name)}`,
      message: 'its delay is not exponential, so the net is no Markov chain; let the method be chosen, or simulate',
    });
  }
  refuseUnbounded(model);
  return buildChain(model, { maxStates, onProgress });
}
