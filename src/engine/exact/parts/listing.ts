import { hasCode, MethodError } from '../../../net/errors';
import { stronglyConnected } from '../../graph/components';
import { closure } from '../../graph/sets';
import { chainOf, type ChainOptions } from '../../markov/chain';
import { NetMarkings } from '../../markov/dated/markings';
import { Mover } from '../../markov/dated/mover';
import { dependsOnTime } from '../../markov/dated/solve';
import { withoutNow } from '../../markov/dated/timed-guards';
import { hasCycle, Timeline } from '../../markov/dated/timeline';
import type { States } from '../../markov/distribution';
import { clockGraph, type ClockGraph } from '../../markov/regenerative/clock-graph';
import { OTHER_METHODS } from '../../markov/regenerative/clocks';
import { firingsOf, longRunWeights, timeByMarking } from '../../markov/regenerative/weights';
import { RenewalCourse } from '../../markov/renewal/course';
import { RegenerativeProcess } from '../../markov/renewal/stays';
import { featuresOf } from '../../model/features';
import type { Model } from '../../model/model';
import { attempt } from '../../queries/answers';
import { explore } from '../../states/explicit/explore';
import type { StateGraph } from '../../states/explicit/state-space';
import { findPump } from '../../states/unbounded';
import type { Question } from '../types';
import type { PartBehaviour } from './behaviour';
import { datedBehaviour } from './dated';
import { lifetimeOf } from './lifetime';
import { chainBehaviour, datedChainBehaviour } from './markovian';
import { ownTimeOf, turnIn } from './own-time';

export interface Markings extends States {
  /** The pairs that may follow each other, by their positions here. */
  moves: () => [from: number, to: number][];
}

/** A part whose markings are few, and whose probabilities can be had at any time. */
export interface Listing extends PartBehaviour {
  tangible: Markings;
  /** The vanishing ones too. */
  all: Markings;
}

/** A larger chain is left to the methods for whole nets, which lump it or find its product form. */
const MARKOVIAN = { surely: 256, most: 20_000, timesTransitions: 1e6 };
const MOST_WITH_CLOCKS = 100_000;

/** Throws a MethodError for any other part. */
export function listingOf(model: Model, options: ChainOptions & Pick<Question, 'time'>): Listing {
  const { maxStates = Infinity } = options;
  if (featuresOf(model).has('general')) return withClocks(model, options);
  const within = (most: number): Listing => markovian(model, { ...options, maxStates: Math.min(most, maxStates) });
  const { found, error } = attempt(() => within(MARKOVIAN.surely));
  if (found) return found;
  const most = Math.min(MARKOVIAN.most, Math.ceil(MARKOVIAN.timesTransitions / model.transitions.length));
  if (!hasCode(error, 'too-many-states') || most <= MARKOVIAN.surely) throw error;
  if (!dependsOnTime(model)) refusePump(model);
  return within(most);
}

function refusePump(model: Model): void {
  if (findPump(model))
    throw new MethodError({ message: 'one of the independent parts is unbounded', advice: OTHER_METHODS });
}

function markovian(model: Model, options: ChainOptions & Pick<Question, 'time'>): Listing {
  if (!dependsOnTime(model)) {
    const chain = chainOf(model, options);
    return { ...markingsOf(chain.space), ...chainBehaviour(chain, options) };
  }
  const dated = withoutNow(model);
  const mover = new Mover(new Timeline(dated, hasCycle(dated) ? Infinity : (options.time ?? Infinity)), options);
  const markings = new NetMarkings(mover.timeline, true);
  return { ...markingsOf(markings.space as StateGraph), ...datedChainBehaviour(mover, markings) };
}

function withClocks(dated: Model, options: ChainOptions): Listing {
  const ownTime = ownTimeOf(dated);
  const model = ownTime?.undated ?? dated;
  refusePump(model);
  const space = explore(model, { maxStates: options.maxStates ?? MOST_WITH_CLOCKS, edges: true, rates: true });
  const renewal = ownTime?.renewal;
  const turnOf = renewal && turnIn(dated, renewal.transition, space);
  const tangible = [...space.kinds.keys()].filter((state) => !space.isVanishing(state));
  const turns = new Map(turnOf && tangible.map((state) => [state, turnOf(state)]));
  const behaviour = lifetimeOf(space) ?? regenerativeBehaviour(clockGraph(space), options);
  return {
    ...markingsOf(space, (state) => turns.get(state)?.renews ?? false),
    ...(ownTime ? datedBehaviour(dated, ownTime, behaviour, [...turns.values()]) : behaviour),
  };
}

/** A renewal is a move to the initial marking. */
function markingsOf(space: StateGraph, isRenewed?: (state: number) => boolean): Pick<Listing, 'tangible' | 'all'> {
  const { edges } = space;
  const next = (state: number): Int32Array => edges.target.subarray(edges.start[state], edges.start[state + 1]);
  const seenAs = (isSeen: (state: number) => boolean): Markings => {
    const seen = [...space.kinds.keys()].filter(isSeen);
    const moves = (): [number, number][] => {
      const positions = new Map(seen.map((state, at) => [state, at]));
      return seen.flatMap((state, from) =>
        [...closure(next(state), (each) => (isSeen(each) ? [] : next(each))), ...(isRenewed?.(state) ? [0] : [])]
          .flatMap((each) => positions.get(each) ?? [])
          .map((to): [number, number] => [from, to]),
      );
    };
    return { space, markings: Int32Array.from(seen), moves };
  };
  return { tangible: seenAs((state) => !space.isVanishing(state)), all: seenAs(() => true) };
}

function regenerativeBehaviour(graph: ClockGraph, options: ChainOptions): PartBehaviour {
  let known: RegenerativeProcess | undefined;
  const process = (): RegenerativeProcess => (known ??= new RegenerativeProcess(graph));
  return {
    scale: () => process().scale,
    upTo(horizon, precision, budget) {
      const course = new RenewalCourse(process(), horizon, precision, budget);
      return {
        jumps: course.jumps,
        corners: course.corners,
        probabilities: (time, isBefore) => timeByMarking(graph, course.at(time, isBefore)).probabilities,
        throughputs: (time, isBefore) => course.throughputs(time, isBefore, course.at(time, isBefore)),
        firings: (time, isBefore) => firingsOf(graph, course.upTo(time, isBefore)),
      };
    },
    longRun() {
      const weights = longRunWeights(graph, { ...options, start: undefined });
      const { component, closed } = stronglyConnected(graph.matrix);
      const isFixed = (node: number): boolean => (graph.nodes[node].law?.distribution.atoms.length ?? 0) > 0;
      const timed = [...graph.nodes.keys()].filter((node) => graph.nodes[node].role !== 'vanishing');
      const mixing = new Set(timed.filter((node) => !isFixed(node)).map((node) => component[node]));
      const mayCycle = timed.some((node) => closed[component[node]] === 1 && !mixing.has(component[node]));
      return {
        probabilities: timeByMarking(graph, weights).probabilities,
        throughputs: firingsOf(graph, weights),
        mayCycle,
      };
    },
  };
}
