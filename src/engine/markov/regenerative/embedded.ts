import { MethodError } from '../../../net/errors';
import { quoteName } from '../../../net/expression/tokens';
import { countOf, formatNumber } from '../../../net/numbers';
import { membersOf, stronglyConnected } from '../../graph/components';
import { Elimination, PivotUnderflow } from '../../numerics/elimination';
import { exitRates, MatrixBuilder, rateMatrix, stoppedAt, type RateMatrix } from '../../numerics/matrix';
import type { SolverOptions } from '../../numerics/report';
import { SparseRow } from '../../numerics/sparse-row';
import { MARGIN } from '../../numerics/transient/series';
import { removeVanishing } from '../vanishing';
import type { ClockGraph, ClockNode, Role } from './clock-graph';
import { OTHER_METHODS, type Law } from './clocks';
import { Subordinated } from './subordinated';
import { ticksDuring, type Ticks } from './ticks';

/** Multiplications for which even the tiniest probabilities are followed, and in all: about a minute. */
const THOROUGH_WORK = 3e8;
const MAX_WORK = 3e10;
const MAX_ENTRIES = 4e7;
/** The probability that a cycle may leave out, once the thorough work is spent. */
const CUTOFF = 1e-25;

/** The states in which clocks of one law start, and the Poisson clock that follows them. */
interface Family {
  starts: number[];
  rate: number;
  ticks: Ticks;
}

/**
 * The chain of the moments at which the marking says all: those without a clock, and those at which one is drawn.
 * It is written with rates, and a clock's whole life counts as one unit of time; `weights` restores real time.
 */
export class EmbeddedChain {
  readonly matrix: RateMatrix;
  readonly initial: Float64Array;
  /** By state: its node in the graph. */
  readonly nodes: Int32Array;
  private readonly elimination: Elimination;
  private readonly states: ClockNode[];
  private readonly subordinated: Subordinated;
  private readonly families = new Map<Law, Family>();

  constructor(
    private readonly graph: ClockGraph,
    private readonly options: SolverOptions,
  ) {
    this.elimination = withoutPassingNodes(graph);
    this.nodes = this.elimination.kept;
    this.states = Array.from(this.nodes, (node) => graph.nodes[node]);
    this.initial = this.elimination.enter(this.beginning());
    const exit = exitRates(this.entriesTo('running', 'start', 'free'));
    this.subordinated = new Subordinated(this.entriesTo('running'), exit);
    this.findFamilies(exit);
    this.matrix = this.cycles();
  }

  /**
   * From the time in each state, a weight for each node of the graph, which times the node's entries gives firings.
   * For a tangible node it is real time. `fromStart` adds the way to the first state.
   */
  weights(times: Float64Array, fromStart = false): Float64Array {
    const { subordinated } = this;
    const weights = times.slice();
    for (const { starts, rate, ticks } of this.families.values()) {
      subordinated.follow(
        starts.map((state) => [state + 1, times[state]]),
        rate,
        ticks,
        0,
      );
      for (const state of subordinated.reached.subarray(0, subordinated.count)) {
        weights[state] = subordinated.time[state];
        weights[state + 1] = subordinated.fired[state];
      }
    }
    return this.elimination.expand(weights, fromStart ? this.beginning() : undefined);
  }

  private beginning(): Float64Array {
    return new Float64Array(this.graph.nodes.length).fill(1, 0, 1);
  }

  /** The running states' rates to other states of these roles. */
  private entriesTo(...roles: Role[]): RateMatrix {
    const { start, target, values } = this.elimination.reduced;
    const matrix = new MatrixBuilder();
    for (const [i, { role }] of this.states.entries()) {
      for (let k = start[i]; k < start[i + 1] && role === 'running'; k++) {
        if (target[k] !== i && roles.includes(this.states[target[k]].role)) matrix.add(target[k], values[k]);
      }
      matrix.endRow();
    }
    return matrix.finish();
  }

  private findFamilies(exit: Float64Array): void {
    const entered = Uint8Array.from(this.initial, (probability) => Number(probability > 0));
    for (const state of this.elimination.reduced.target) entered[state] = 1;
    const found = new Map<Law, { starts: number[]; fastest: number }>();
    for (const [state, { role, law }] of this.states.entries()) {
      if (role !== 'start' || !law) continue;
      const family = found.get(law) ?? { starts: [], fastest: 0 };
      if (entered[state] === 1) family.starts.push(state);
      family.fastest = Math.max(family.fastest, exit[state + 1]);
      found.set(law, family);
    }
    for (const [law, { starts, fastest }] of found) {
      const rate = MARGIN * fastest || 1e-6 / (law.distribution.mean || 1);
      const ticks = ticksDuring(law.distribution, rate);
      if (!ticks) throw this.tooLong(law, fastest);
      this.families.set(law, { starts, rate, ticks });
    }
  }

  private cycles(): RateMatrix {
    const { subordinated, states } = this;
    const { reduced } = this.elimination;
    const interruptions = this.entriesTo('start', 'free');
    const familyOf = new Map([...this.families.values()].flatMap((each) => each.starts.map((state) => [state, each])));
    const [matrix, row] = [new MatrixBuilder(), new SparseRow(states.length)];
    let errorBound = 0;
    for (const [state, { role }] of states.entries()) {
      const family = familyOf.get(state);
      if (role === 'free') addRow(row, reduced, state, 1);
      if (family) {
        const cutoff = subordinated.work < THOROUGH_WORK ? 0 : CUTOFF;
        errorBound = Math.max(errorBound, cutoff + family.ticks.omitted);
        subordinated.follow([[state + 1, 1]], family.rate, family.ticks, cutoff);
        for (const running of subordinated.reached.subarray(0, subordinated.count)) {
          addRow(row, interruptions, running, subordinated.time[running]);
          addRow(row, reduced, running + 1, subordinated.fired[running]);
        }
        if (subordinated.work > (this.options.maxWork ?? MAX_WORK) || matrix.entries > MAX_ENTRIES)
          throw this.tooLarge();
        this.options.onProgress?.({ stage: 'stepping', share: state / states.length });
      }
      row.moveLate(matrix, state, 0);
    }
    this.options.onSolved?.({ name: 'uniformisation', iterations: subordinated.steps, errorBound });
    return matrix.finish();
  }

  private tooLong({ transition }: Law, fastest: number): MethodError {
    const { id, name } = this.graph.space.model.transitions[transition];
    const message =
      `its delay is too long, or has too heavy a tail, to be followed to full accuracy beside a rate of ` +
      `${formatNumber(fastest)}; make the fastest transitions immediate, ${OTHER_METHODS}`;
    return new MethodError({ element: id, where: `transition ${quoteName(name)}`, message });
  }

  private tooLarge(): MethodError {
    const markings = countOf(this.graph.space.tangible, 'tangible marking');
    return new MethodError(`the embedded chain of ${markings} is beyond the limit of time or memory; ${OTHER_METHODS}`);
  }
}

function addRow(row: SparseRow, { start, target, values }: RateMatrix, state: number, factor: number): void {
  for (let k = start[state]; k < start[state + 1]; k++) row.add(target[k], factor * values[k]);
}

/** No clock advances in a vanishing or held node, so they are passed through. */
function withoutPassingNodes({ space, nodes, matrix }: ClockGraph): Elimination {
  const passing = (node: number): boolean => nodes[node].role === 'vanishing' || nodes[node].role === 'held';
  const { count, component } = stronglyConnected(stoppedAt(matrix, (node) => !passing(node)));
  try {
    return new Elimination(matrix, membersOf(component, count).target.filter(passing));
  } catch (error) {
    if (!(error instanceof PivotUnderflow)) throw error;
    // If a loop of immediate transitions is at fault, this names it.
    if (space.edges.rate) removeVanishing(space, rateMatrix(space.edges, space.edges.rate));
    throw new MethodError(`a delay with age memory may wait for ever to be resumed; ${OTHER_METHODS}`);
  }
}
