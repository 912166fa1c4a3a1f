import type { Model } from '../../engine/model/model';
import { untimedModel } from '../../engine/states/untimed';
import { namedFirings } from '../../engine/states/witness';
import { findConflicts } from '../../engine/structure/conflicts';
import type { Enumeration, EnumerationOptions } from '../../engine/structure/enumeration';
import { addTo, outcomesOf, type Vector } from '../../engine/structure/incidence';
import {
  placeFlows,
  placeSemiflows,
  structuralBounds,
  transitionFlows,
  transitionSemiflows,
  weightedTokens,
} from '../../engine/structure/invariants';
import { netClass } from '../../engine/structure/net-class';
import { holdMarkedTraps, minimalSiphons, minimalTraps } from '../../engine/structure/siphons';
import { MAX_TOKENS } from '../../net/quantities';
import type { JobContext } from '../../runtime/context';
import { withProvenance } from '../states/options';
import type { Provenance } from '../states/types';
import { matrixColumns } from './matrices';
import { notesOn } from './notes';
import { ENUMERATIONS, type EnumerationName, type Structure, type StructureInput, type Weights } from './types';

const MILLISECONDS_BETWEEN_REPORTS = 300;

/** All that needs no state space. Its progress is the result so far. */
export function structure({ net, limit }: StructureInput, { report }: JobContext<Structure>): Structure & Provenance {
  return withProvenance(net, () => new Analysis(untimedModel(net), limit, report).run());
}

class Analysis {
  private readonly result: Structure;
  private readonly outcomes;
  private reported = performance.now();

  constructor(
    private readonly model: Model,
    private readonly limit: number | undefined,
    private readonly report: (progress: Structure) => void,
  ) {
    const bounds = structuralBounds(model);
    this.outcomes = outcomesOf(model);
    this.result = {
      places: model.places.map(({ name }) => name),
      netClass: netClass(model),
      placeInvariants: [],
      placeInvariantTotals: [],
      transitionInvariants: [],
      transitionInvariantsByBag: [],
      placeFlows: placeFlows(model).map((flow) => weightsOf(flow, model.places)),
      transitionFlows: transitionFlows(model).map((flow) => this.byColumn(flow)),
      bounds: Object.fromEntries(model.places.map(({ name }, at) => [name, bounds[at] < Infinity ? bounds[at] : null])),
      siphons: [],
      siphonHoldsMarkedTrap: [],
      traps: [],
      conflicts: [],
      extendedConflictSets: [],
      confusions: [],
      matrices: matrixColumns(model),
      partial: [...ENUMERATIONS],
      notes: notesOn(model),
      origins: model.folding,
    };
  }

  run(): Structure {
    const { model, result } = this;
    const names = (places: number[]): string[] => places.map((place) => model.places[place].name);
    const semiflows = this.enumerate('placeInvariants', placeSemiflows, (weights) => {
      result.placeInvariants.push(weightsOf(weights, model.places));
      result.placeInvariantTotals.push(exact(weightedTokens(weights, model.initial)));
    });
    this.addConflicts(semiflows);
    this.enumerate('transitionInvariants', transitionSemiflows, (counts) => {
      const sums: Vector = new Map();
      for (const [column, count] of counts) addTo(sums, this.outcomes[column].transition, count);
      result.transitionInvariants.push(weightsOf(sums, model.transitions));
      result.transitionInvariantsByBag.push(this.byColumn(counts));
    });
    const siphons = this.enumerate('siphons', minimalSiphons, (places) => result.siphons.push(names(places)));
    result.siphonHoldsMarkedTrap = holdMarkedTraps(model, siphons);
    this.enumerate('traps', minimalTraps, (places) => result.traps.push(names(places)));
    return result;
  }

  private enumerate<Item>(
    name: EnumerationName,
    list: (model: Model, options: EnumerationOptions<Item>) => Enumeration<Item>,
    add: (item: Item) => void,
  ): Item[] {
    const onFound = (item: Item): void => {
      add(item);
      if (performance.now() - this.reported < MILLISECONDS_BETWEEN_REPORTS) return;
      this.report(this.result);
      this.reported = performance.now();
    };
    const { found, complete } = list(this.model, { limit: this.limit, onFound });
    if (complete) this.result.partial = this.result.partial.filter((each) => each !== name);
    return found;
  }

  private addConflicts(semiflows: Vector[]): void {
    const { model, result } = this;
    const { conflicts, extendedConflictSets, confusions } = findConflicts(model, semiflows);
    const name = (t: number): string => model.transitions[t].name;
    result.conflicts = conflicts.map(({ place, transitions }) => ({
      place: model.places[place].name,
      transitions: transitions.map(name),
    }));
    result.extendedConflictSets = extendedConflictSets.map((set) => set.map(name));
    result.confusions = confusions.map(({ enabled, rival, trigger }) => ({
      enabled: name(enabled),
      rival: name(rival),
      trigger: name(trigger),
    }));
  }

  private byColumn(counts: Vector): Structure['transitionFlows'][number] {
    return inOrder(counts).map(([column, count]) => ({
      ...namedFirings(this.model, [this.outcomes[column]])[0],
      weight: exact(count),
    }));
  }
}

function inOrder(vector: Vector): [number, bigint][] {
  return [...vector].sort(([a], [b]) => a - b);
}

function weightsOf(vector: Vector, elements: { name: string }[]): Weights {
  return Object.fromEntries(inOrder(vector).map(([at, weight]) => [elements[at].name, exact(weight)]));
}

function exact(value: bigint): number | string {
  return value > MAX_TOKENS || value < -MAX_TOKENS ? String(value) : Number(value);
}
