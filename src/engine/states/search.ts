import type { SearchOptions } from '../../options/states';
import type { Model } from '../model/model';
import { markingsAtMost } from '../structure/marking-limit';
import { DEFAULT_MAX_STATES, explore, type ExploreOptions } from './explicit/explore';
import type { StateGraph, StateSpace } from './explicit/state-space';
import { SymbolicSpace } from './symbolic/space';
import { MethodError } from '../../net/errors';

export type SearchMethod = NonNullable<SearchOptions['method']>;
export type StatesProgress = { stage: 'listing'; found: number } | { stage: 'diagram' | 'behaviour' | 'coverability' };

/** These many markings are listed before anything else is tried. */
const FEW_MARKINGS = 10_000;
const QUICK_MARKINGS = 1_000_000;
/** Steps for a decision diagram: about a second, ten seconds, and two minutes. */
const STEPS = { quick: 15e6, longer: 15e7, last: 2e9 };

/** The ways to get a net's state space, and the choice among them. */
export class Search {
  /** The first markings, which may be all. */
  readonly few: StateSpace;

  constructor(
    readonly model: Model,
    readonly maxStates?: number,
    readonly report: (progress: StatesProgress) => void = () => undefined,
  ) {
    this.few = this.listUpTo(FEW_MARKINGS);
  }

  /** All the markings. Throws at the limit. */
  list(): StateSpace {
    return this.few.complete ? this.few : explore(this.model, this.options(Infinity));
  }

  listUpTo(limit: number): StateSpace {
    return explore(this.model, { ...this.options(limit), partial: true });
  }

  /** All the markings and edges or, given a limit, the first ones. */
  graph(limit = Infinity): StateGraph {
    return explore(this.model, { ...this.options(limit), partial: limit < Infinity, edges: true });
  }

  diagram(maxSteps?: number): SymbolicSpace {
    const onProgress = (): void => this.report({ stage: 'diagram' });
    onProgress();
    return new SymbolicSpace(this.model, { maxSteps, onProgress });
  }

  /**
   * Lets the two methods take turns, each time for longer. `byListing` lists up to a limit, and gives undefined when
   * that was not enough; so does this, when every turn has failed.
   */
  choose<Answer>(
    byListing: (limit: number) => Answer | undefined,
    fromDiagram: (space: SymbolicSpace) => Answer,
  ): Answer | undefined {
    const quick = this.few.complete ? byListing(FEW_MARKINGS) : this.tryDiagram(fromDiagram);
    if (quick !== undefined) return quick;
    // A diagram is worth waiting for only if the markings are finitely many, and may be too many to list.
    if ((markingsAtMost(this.model) ?? 0) <= DEFAULT_MAX_STATES) return byListing(DEFAULT_MAX_STATES);
    return (
      byListing(QUICK_MARKINGS) ??
      this.tryDiagram(fromDiagram, STEPS.longer) ??
      byListing(DEFAULT_MAX_STATES) ??
      this.tryDiagram(fromDiagram, STEPS.last)
    );
  }

  /** Undefined if the net cannot be encoded, or its diagram is too large. */
  tryDiagram<Answer>(use: (space: SymbolicSpace) => Answer, maxSteps = STEPS.quick): Answer | undefined {
    try {
      return use(this.diagram(maxSteps));
    } catch (error) {
      if (error instanceof MethodError) return undefined;
      throw error;
    }
  }

  private options(limit: number): ExploreOptions {
    const maxStates = Math.min(limit, this.maxStates ?? Infinity);
    return {
      maxStates: maxStates < Infinity ? maxStates : undefined,
      onProgress: ({ found }) => this.report({ stage: 'listing', found }),
    };
  }
}
