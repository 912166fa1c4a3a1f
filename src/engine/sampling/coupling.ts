import { MethodError } from '../../net/errors';
import { binary, constant, constantOf, type Formula } from '../../net/expression/formula';
import { formatCount } from '../../net/numbers';
import { allOf, serversAtWork } from '../model/busy-servers';
import { describeMarking } from '../model/markings';
import type { Marking, Model } from '../model/model';
import { changesOf } from '../model/tables';
import { firstPassing } from '../numerics/arithmetic';
import { Budget, withinDepth, type DiagramOptions } from '../states/symbolic/budget';
import { countMarkings, firstMarkings, type Diagram } from '../states/symbolic/diagram';
import { anyTokens, enablingEvents, eventNetOf, type NetEvent } from '../states/symbolic/events';
import { Forest } from '../states/symbolic/forest';
import { Operations } from '../states/symbolic/operations';
import { Residuals } from '../states/symbolic/residuals';
import { Saturation } from '../states/symbolic/saturation';
import { SymbolicSpace } from '../states/symbolic/space';
import { randomStream, uniform, type Stream } from '../stats/random';

const MAX_EVENTS = 1 << 23;
/** From this many events on, it is worth asking whether the markings that are left can ever meet. */
const DOUBT_FROM = 1 << 14;
const MAX_STEPS_PER_DRAW = 300_000_000;
/** Nodes are never freed, so the forest is replaced when it has this many. */
const NODES_KEPT = 400_000;

/** A forest with the reachable set and the events in it. */
interface Workspace {
  operations: Operations;
  all: number;
  stages: number[];
}

/**
 * Propp and Wilson's coupling from the past. Every reachable marking follows the same random events, as one set in a
 * decision diagram. Once a start far enough back leaves a single marking at time 0, that marking is an exact draw.
 */
export class Coupling {
  private readonly reachable: Diagram;
  private readonly events: NetEvent[] = [];
  /** Running sums of the events' rates. */
  private readonly sums: number[] = [];
  private work: Workspace;
  private keptNodes = 0;
  /** How far back the last draw began. Where a draw begins changes its cost, and not its result. */
  private lookBack = 1;

  constructor(
    private readonly model: Model,
    private readonly options: DiagramOptions = {},
  ) {
    const space = new SymbolicSpace(model, options);
    this.reachable = space.diagram;
    for (const [t, enabling] of enablingEvents(model).entries()) this.addEvents(t, enabling, space);
    this.work = this.newWorkspace();
  }

  draw(stream: Stream): Marking {
    // The events have their own stream, so that the caller's moves on by the same amount however many are used.
    const own = splitOff(stream);
    const past: number[] = [];
    let steps = 0;
    for (let length = Math.ceil(this.lookBack / 2); length <= MAX_EVENTS && steps <= MAX_STEPS_PER_DRAW; length *= 2) {
      while (past.length < length && this.events.length > 0) past.push(this.pick(uniform(own)));
      let set = this.work.all;
      for (let at = past.length - 1; at >= 0 && steps <= MAX_STEPS_PER_DRAW; at--) {
        if (this.work.operations.forest.nodes > NODES_KEPT + this.keptNodes) set = this.renew(set);
        const { operations, stages } = this.work;
        const { forest } = operations;
        const [before, stage, earlier] = [forest.budget.steps, stages[past[at]], set];
        set = withinDepth(this.model.places, () =>
          forest.union(0, operations.without(stage, earlier), operations.image(stage, earlier)),
        );
        steps += forest.budget.steps - before;
      }
      const left = firstMarkings(this.work.operations.forest.extract(set), 2);
      if (left.length > 1 && length >= DOUBT_FROM) this.refuseIfApart(left);
      if (left.length > 1 || steps > MAX_STEPS_PER_DRAW) continue;
      this.lookBack = length;
      return left[0];
    }
    const cause = `the markings did not merge into one within ${formatCount(past.length)} events`;
    throw new MethodError(`${cause}: the net forgets its past too slowly; simulate it with a warm-up`);
  }

  private refuseIfApart(markings: Marking[]): void {
    const { forest } = this.work.operations;
    const saturation = new Saturation(forest, eventNetOf(this.model));
    const [a, b] = markings.map((marking) => withinDepth(this.model.places, () => saturation.reachable(marking)));
    const count = (set: number): bigint => countMarkings(forest.extract(set));
    if (count(forest.union(0, a, b)) < count(a) + count(b)) return;
    const [first, second] = markings.map((marking) => describeMarking(this.model, marking));
    const cause = `the net has several closed classes, since (${first}) and (${second}) lead to no common marking`;
    throw new MethodError(`${cause}, so its past is never forgotten; solve it, or simulate it with replications`);
  }

  /** A rate that depends on the marking is cut into layers, each an event of constant rate where it is reached. */
  private addEvents(t: number, enabling: NetEvent, space: SymbolicSpace): void {
    const transition = this.model.transitions[t];
    const busy = constantOf(transition.servers) === 1 ? constant(1) : serversAtWork(transition);
    const intensity = binary(transition.rate, '*', busy);
    let lower = 0;
    for (const level of this.valuesOf(intensity)) {
      const condition = allOf([enabling.condition, binary(intensity, '>=', constant(level))]);
      if (!space.happens({ ...enabling, condition })) break;
      for (const bag of transition.bags) {
        const [rate, changes] = [(level - lower) * (constantOf(bag.share) ?? NaN), changesOf(transition, bag)];
        if (rate === 0 || changes.length === 0) continue;
        this.events.push({ ...enabling, condition, changes });
        this.sums.push((this.sums.at(-1) ?? 0) + rate);
      }
      lower = level;
    }
  }

  /** The positive values that a formula may take, rising. */
  private valuesOf(formula: Formula): number[] {
    const residuals = new Residuals(anyTokens);
    const whole = residuals.of(formula);
    let left = [whole];
    for (const { place, tokens } of this.reachable.levels.filter((level) => whole.reads.has(level.place))) {
      const counts = [...new Set(tokens)];
      left = [...new Set(left.flatMap((each) => counts.map((count) => residuals.after(each, place, count))))];
    }
    return left.flatMap(({ value = NaN }) => (value > 0 && value < Infinity ? [value] : [])).sort((a, b) => a - b);
  }

  private pick(draw: number): number {
    const target = draw * this.sums[this.sums.length - 1];
    return firstPassing(0, this.sums.length - 1, (at) => this.sums[at] > target);
  }

  private newWorkspace(): Workspace {
    const order = this.reachable.levels.map(({ place }) => place);
    const forest = new Forest(order, new Budget({ maxMegabytes: this.options.maxMegabytes }));
    const names = this.model.places.map(({ name }) => name);
    const operations = new Operations(forest, names);
    const all = forest.load(this.reachable);
    return { operations, all, stages: this.events.map((event) => operations.relation.add(event)) };
  }

  private renew(set: number): number {
    const diagram = this.work.operations.forest.extract(set);
    this.work = this.newWorkspace();
    const { forest } = this.work.operations;
    const root = forest.load(diagram);
    this.keptNodes = 2 * forest.nodes;
    return root;
  }
}

function splitOff(stream: Stream): Stream {
  const whole = (): number => uniform(stream) * (Number.MAX_SAFE_INTEGER + 1);
  return randomStream(whole(), whole());
}
