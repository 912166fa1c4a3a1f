import { constantOf } from '../../../net/expression/formula';
import type { Marking, Model } from '../../model/model';
import { writersOf } from '../../model/relevant-part';
import { changesOf, hasFixedArcs } from '../../model/tables';
import { comparedWith, formulasIn, nextThreshold } from '../diagnostics/depletion';

/** What is taken off is a multiple of this and of each step, so that cycles of up to 8 steps end in the same phase. */
const CYCLE = 840;
/** What is left: this many steps, and no fewer than were used while the net forgot its start. */
const LEAST_STEPS = 256;

export interface SmallerStock {
  model: Model;
  /** Whether every stock has come to its threshold. Only then does a marking owe nothing to their first size. */
  usedUp: (marking: Marking) => boolean;
}

/**
 * The net with less in its stocks. Until a place that moves only one way comes to a threshold, nothing depends on its
 * count, so a net that has forgotten its start by then has the same long run. `used` is by how much each moved meanwhile.
 */
export function smallerStock(
  model: Model,
  drifts: Map<number, number>,
  used: (place: number) => number,
): SmallerStock | undefined {
  const initial = model.initial.slice();
  const writers = writersOf(model);
  const ends: { place: number; sign: number; end: number }[] = [];
  for (const [place, sign] of drifts) {
    const steps = stepsOf(model, place, writers[place]);
    if (!steps?.every((step) => sign * step > 0) || !isOnlyCompared(model, place, sign)) return undefined;
    const longest = Math.max(...steps.map(Math.abs));
    const end = nextThreshold(model, place, initial[place], sign) - sign * longest;
    const unit = [...new Set(steps)].reduce((product, step) => product * Math.abs(step), CYCLE);
    const spare = Math.abs(end - initial[place]) - Math.max(LEAST_STEPS * longest, used(place));
    initial[place] += sign * unit * Math.max(0, Math.floor(spare / unit));
    ends.push({ place, sign, end });
  }
  if (initial.every((tokens, place) => tokens === model.initial[place])) return undefined;
  return {
    model: { ...model, initial },
    usedUp: (marking) => ends.every(({ place, sign, end }) => sign * (marking[place] - end) >= 0),
  };
}

/** The changes that firings make to a place, if they are constant. */
function stepsOf({ transitions }: Model, place: number, writers: number[]): number[] | undefined {
  if (!writers.every((t) => hasFixedArcs(transitions[t]))) return undefined;
  const changes = writers.flatMap((t) => transitions[t].bags.flatMap((bag) => changesOf(transitions[t], bag)));
  return changes.filter((change) => change.place === place).map(({ delta }) => delta);
}

/** Whether the count matters only through constant thresholds. */
function isOnlyCompared(model: Model, place: number, sign: number): boolean {
  const byArcs = model.transitions.every(({ inputs, inhibitors, servers }) => {
    const limited = (constantOf(servers) ?? Infinity) < Infinity || (sign < 0 && inputs.length > 1);
    const constant = [...inputs, ...inhibitors].every((arc) => arc.place !== place || arc.weight.kind === 'constant');
    return constant && (limited || inputs.every((arc) => arc.place !== place));
  });
  return byArcs && formulasIn(model).every((formula) => comparedWith(formula, place).every(Number.isFinite));
}
