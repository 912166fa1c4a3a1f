import { constantOf } from '../../net/expression/formula';
import { listNames } from '../../net/words';
import { holdersOf } from '../graph/sets';
import { Enabling, FiringRule } from '../model/firing-rule';
import type { Marking, Model, ModelTransition } from '../model/model';
import { relevantPart } from '../model/relevant-part';
import { sumBy } from '../numerics/arithmetic';
import { influences } from '../structure/influence';
import { hasClocks } from './dependencies';
import { depletion } from './diagnostics/depletion';
import { longDelays, PERIODS } from './diagnostics/long-delays';
import { sumOfRows } from './estimation/sample';
import { periodsOf } from './periods';
import type { Run } from './run';
import type { Finding } from './types';

// What rare-event runs have not seen enough of, although the net shows it to be there.

/** A run that is precise enough goes on to this many firings, if that may settle a finding. */
export const FIRINGS_FOR_FINDINGS = 20_000_000;
/** A branch that was taken less often than this has had no fair part in the intervals. */
const FEWEST = 20;
const LEAST_ERROR = 1e-4;
/** A prime, so that the markings looked at follow no short cycle of the net. */
const MARKINGS_BETWEEN_LOOKS = 61;

/** A replication whose counts are all its firings, and by transition whether it was seen to be enabled. */
export interface Watched {
  run: Run;
  enabled: Uint8Array;
}

/** Notes what is enabled in some of the markings that it is shown. */
export class EnablingSampler {
  private readonly rule: FiringRule;
  private readonly enabling: Enabling;
  private readonly period: number;

  constructor(model: Model) {
    this.rule = new FiringRule(model);
    this.enabling = new Enabling(model);
    this.period = Math.max(MARKINGS_BETWEEN_LOOKS, (model.transitions.length >> 2) | 1);
  }

  /** `turn` counts the markings of the replication, so that the same are looked at on any thread. */
  show(marking: Marking, turn: number, enabled: Uint8Array): void {
    if (turn % this.period !== 0) return;
    const { count, transitions } = this.rule.enabled(marking, this.enabling);
    for (let at = 0; at < count; at++) enabled[transitions[at]] = 1;
  }
}

export interface Subject {
  /** Indices of the model's queries, and the names of the measures that use them. */
  queries: number[];
  measures: string[];
  /** For replications that go on for ever: the relative error that is asked for. */
  longRunError?: number;
  /** They were spread over the period of the dates. */
  outOfPhase?: boolean;
}

export function unseenIn(whole: Model, lanes: Watched[], subject: Subject): Finding[] {
  const { queries, measures, longRunError, outOfPhase } = subject;
  const model = relevantPart(whole, queries);
  const ends = lanes.map(({ run }) => run);
  const counts = sumOfRows(ends.map((run) => run.counts));
  const seldom = seldomTaken(model, lanes, counts).map((t) => model.transitions[t].name);
  const message = `a branch of ${listNames(seldom)} was possible but hardly ever taken, and the intervals leave out what follows from it`;
  const found: Pick<Finding, 'code' | 'message'>[] = seldom.length > 0 ? [{ code: 'rare-branch', message }] : [];
  if (longRunError !== undefined) {
    const time = sumBy(ends, ({ clocks }) => clocks?.agenda.now[0] ?? 0);
    // The part of a period that is left over biases all replications alike, so it must be within the error.
    const growth = Math.min(1, PERIODS * Math.max(LEAST_ERROR, longRunError));
    found.push(...longDelays(model, queries, { ends, time, counts }, growth));
    const { start = 0, period = 0, beat = 0 } = periodsOf(model) ?? {};
    if (!outOfPhase && time / ends.length < Math.max(2 * start, PERIODS * Math.max(beat, period)))
      found.push({
        code: 'in-phase',
        message: 'the replications are short beside the dates of the net, which they all share',
      });
    found.push(...depletion(model, queries, stocksUsed(model, ends)));
  }
  return found.map(({ code, message: text }) => ({ code, measures, message: text }));
}

function seldomTaken({ places, transitions }: Model, lanes: Watched[], counts: Float64Array): number[] {
  const takers = holdersOf(transitions, places.length, ({ inputs }) => inputs.map(({ place }) => place));
  const weightOf = (t: number): number => constantOf(transitions[t].rate) ?? NaN;
  // Vanishing markings may not have been looked at, but the firings of a rival tell of a tiny weight.
  const isOutweighed = (t: number): boolean =>
    transitions[t].priority > 0 &&
    transitions[t].inputs.some(({ place }) =>
      takers[place].some(
        (u) =>
          transitions[u].priority === transitions[t].priority &&
          counts[u] >= FEWEST &&
          weightOf(t) > 0 &&
          weightOf(t) * counts[u] < FEWEST * weightOf(u),
      ),
    );
  return [...transitions.keys()].filter((t) => {
    if (counts[t] >= FEWEST) return sharesOf(transitions[t]).some((share) => share > 0 && share * counts[t] < FEWEST);
    // A clock that seldom runs out is a time-out that is seldom needed, or one that `longDelays` finds.
    return (
      !hasClocks(transitions[t]) &&
      weightOf(t) !== 0 &&
      (isOutweighed(t) || lanes.some(({ enabled }) => enabled[t] === 1))
    );
  });
}

/** Of the output bags, and of the parts of a mixture. */
function sharesOf({ bags, delay }: ModelTransition): number[] {
  const parts = delay?.distribution === 'hyperexp' ? delay.arguments.filter((_, at) => at % 2 === 0) : [];
  return [...bags.map(({ share }) => share), ...parts].map((share) => constantOf(share) ?? 0);
}

/** By place that nothing refills and that most runs have drawn on, but not emptied: its change in the first of them. */
function stocksUsed(model: Model, ends: Run[]): Map<number, number> {
  const { raises } = influences(model).at;
  const used = new Map<number, number>();
  for (const [place, initial] of model.initial.entries()) {
    const falling = ends.filter(({ marking }) => marking[place] > 0 && marking[place] < initial);
    if (raises[place].length === 0 && falling.length > ends.length / 2)
      used.set(place, falling[0].marking[place] - initial);
  }
  return used;
}
