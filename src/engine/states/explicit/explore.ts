import { InputError, MethodError } from '../../../net/errors';
import { countOf } from '../../../net/numbers';
import { FiringRule } from '../../model/firing-rule';
import type { Marking, Model } from '../../model/model';
import { indexArray, withRoom } from '../../graph/arrays';
import { RateList } from '../../numerics/rate-list';
import { Batch, type BatchExpander } from './batch';
import { generatedKernel } from './generated-kernel';
import { MarkingSet } from './marking-set';
import { Packing } from './packing';
import { StateSpace, type Edges, type StateGraph } from './state-space';
import { TableKernel } from './table-kernel';
import { MAX_STATES } from '../../../options/common';

export const DEFAULT_MAX_STATES = MAX_STATES.default;
/** Beyond these, an array would be longer than engines allow. */
const MAX_WORDS = 2 ** 29;
const MAX_EDGES = 2 ** 29;
/** Tables finish this many markings before generated code would have warmed up. */
const GENERATE_AFTER = 2000;
const MARKINGS_BETWEEN_REPORTS = 2 ** 16;

export interface ExploreProgress {
  found: number;
  expanded: number;
}

export interface ExploreOptions {
  maxStates?: number;
  /** At the limit, return the markings expanded so far instead of throwing. */
  partial?: boolean;
  edges?: boolean;
  /** Keep each edge's rate too. */
  rates?: boolean;
  /**
   * Changes a marking, in place, into the one that stands for it, such as the least of its symmetric images. Only
   * those are listed, and edges lead to them.
   */
  canonical?: (marking: Marking) => void;
  /** For tests: use one kernel from the first marking on. */
  kernel?: 'tables' | 'generated';
  onProgress?: (progress: ExploreProgress) => void;
}

/** Lists the reachable markings. Throws a MethodError when there are more than the limit. */
export function explore(model: Model, options: ExploreOptions & { edges: true }): StateGraph;
export function explore(model: Model, options?: ExploreOptions): StateSpace;
export function explore(model: Model, options: ExploreOptions = {}): StateSpace {
  const explorer = new Explorer(model, options);
  explorer.run(options);
  return explorer.result();
}

function limitError(limit: number): MethodError {
  return new MethodError({
    code: 'too-many-states',
    message: `the net has more than ${countOf(limit, 'marking')}, which is the limit, and may be unbounded`,
    advice: [{ run: 'simulate' }, 'give its places capacities', { change: 'raise', option: 'maxStates' }],
  });
}

function roomError(found: number): MethodError {
  return new MethodError({
    code: 'out-of-memory',
    message: `the limit of memory was reached after ${countOf(found, 'marking')}, and the net may be unbounded`,
    advice: [{ run: 'simulate' }, 'make the net smaller'],
  });
}

/** Lists markings breadth first. A caller may add further ones to start from, and run it again. */
export class Explorer {
  private expanded = 0;
  private reported = 0;
  readonly markings: MarkingSet;
  private readonly rule: FiringRule;
  /** Its arrays, and `kinds`, are replaced as they grow. */
  readonly edges?: Omit<Edges, 'rates'>;
  private readonly rates?: RateList;
  private readonly generateAfter: number;
  private readonly canonical: ExploreOptions['canonical'];
  kinds = new Uint8Array(0);
  private enabled = 0;
  private repacked = 0;
  private batch: Batch;
  private tables: TableKernel;
  /** Null until generation has been tried for the present packing. */
  private generated: BatchExpander | undefined | null = null;

  constructor(
    private readonly model: Model,
    { edges, rates, kernel, canonical }: ExploreOptions,
  ) {
    const initial = model.initial.slice();
    canonical?.(initial);
    const packing = Packing.guess({ ...model, initial });
    this.canonical = canonical;
    this.rule = new FiringRule(model);
    this.markings = new MarkingSet(packing);
    this.batch = new Batch(model, packing.words);
    this.tables = new TableKernel(this.rule, packing, this.batch, this.canonical);
    // Generated code never unpacks a successor, so it has none to hand to the hook.
    this.generateAfter = canonical ? Infinity : kernel ? { tables: Infinity, generated: 0 }[kernel] : GENERATE_AFTER;
    this.add(initial);
    if (!edges) return;
    this.edges = {
      start: new Int32Array(1),
      target: new Int32Array(0),
      transition: indexArray(model.transitions.length, 0),
    };
    if (rates) this.rates = new RateList();
  }

  /** The number of the marking, which may be new. */
  add(marking: Marking): number {
    if (!this.markings.packing.fits(marking)) this.widen(marking);
    const { markings, batch } = this;
    markings.packing.pack(marking, batch.packed, 0);
    markings.addAll(batch.packed, 1, batch.target);
    return batch.target[0];
  }

  /** `elsewhere` counts markings that the caller has found apart from these, and that share the limit. */
  run({ maxStates = DEFAULT_MAX_STATES, partial, onProgress }: ExploreOptions, elsewhere = 0): void {
    if (!Number.isInteger(maxStates) || maxStates < 1) {
      throw new InputError('the limit on markings must be a whole number, 1 or more');
    }
    while (this.expanded < this.markings.count) {
      this.step();
      const found = elsewhere + this.markings.count;
      if (found > maxStates || this.outOfRoom()) {
        if (partial) break;
        throw found > maxStates ? limitError(maxStates) : roomError(found);
      }
      if (this.expanded - this.reported < MARKINGS_BETWEEN_REPORTS) continue;
      this.reported = this.expanded;
      onProgress?.({ found, expanded: this.expanded });
    }
  }

  private step(): void {
    const { batch, markings, expanded } = this;
    if (this.generated === null && expanded >= this.generateAfter) {
      this.generated = generatedKernel(this.model, markings.packing, batch);
    }
    this.generated?.(markings.packed, expanded, markings.count);
    if (!this.generated || batch.markings === 0) this.tables.expand(markings.packed, expanded, markings.count);
    if (batch.markings === 0) {
      this.widen(this.tables.successor);
      return;
    }
    markings.addAll(batch.packed, batch.successors, batch.target);
    this.kinds = withRoom(this.kinds, expanded + batch.markings);
    for (let k = 0; k < batch.markings; k++) this.kinds[expanded + k] = batch.kind[k];
    if (this.edges) this.keepEdges(this.edges);
    this.expanded += batch.markings;
    this.enabled += batch.enabled;
  }

  private outOfRoom(): boolean {
    const { count, packing } = this.markings;
    return count * packing.words > MAX_WORDS || (this.edges?.start[this.expanded] ?? 0) > MAX_EDGES;
  }

  result(): StateSpace {
    const { edges, expanded, markings } = this;
    const size = edges?.start[expanded];
    const kept = edges && {
      start: edges.start.subarray(0, expanded + 1),
      target: edges.target.subarray(0, size),
      transition: edges.transition.subarray(0, size),
      rates: this.rates?.result(),
    };
    const kinds = this.kinds.subarray(0, expanded);
    return new StateSpace(this.model, markings, kinds, this.enabled, expanded === markings.count, kept);
  }

  private keepEdges(edges: Edges): void {
    const { batch, expanded } = this;
    const { successors } = batch;
    const first = edges.start[expanded];
    const start = (edges.start = withRoom(edges.start, expanded + batch.markings + 1));
    const target = (edges.target = withRoom(edges.target, first + successors));
    const transition = (edges.transition = withRoom(edges.transition, first + successors));
    for (let k = 0; k < batch.markings; k++) start[expanded + k + 1] = first + batch.end[k];
    target.set(batch.target.subarray(0, successors), first);
    transition.set(batch.transition.subarray(0, successors), first);
    this.rates?.append(batch.rate, successors);
  }

  private widen(marking: Marking): void {
    const { markings } = this;
    // Fields are widened one by one until the copying outweighs the search itself.
    this.repacked += markings.count;
    const all = this.repacked > 4 * markings.count + 2 ** 22 / this.model.places.length;
    if (all) this.repacked = 0;
    const packing = markings.packing.widened(marking, all);
    markings.repack(packing);
    this.batch = new Batch(this.model, packing.words);
    this.tables = new TableKernel(this.rule, packing, this.batch, this.canonical);
    this.generated = null;
  }
}
