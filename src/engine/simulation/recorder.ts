import { constantOf, type Formula } from '../../net/expression/formula';
import type { Marking, Model } from '../model/model';
import { addTo, newSketch } from './estimation/sketch';
import { readerOf, type Reader } from './general/reader';
import { readsTokens } from './records/reading';
import type { Probe, Run, RecordedDistribution } from './run';
import { withoutRounding } from './runs/rounding';
import { nowSlot, readsNow } from './slots';

/** One way in which a tally gets observations. */
interface Source {
  tally: number;
  value: Reader;
  weight: Reader;
}

/** What a probe records besides its integrands. A generated kernel leaves only the tallies to it. */
export class Recorder {
  /** By transition. */
  private readonly impulses: { column: number; read: Reader }[][];
  private readonly samples: Source[][];
  private readonly stops: Uint8Array;
  private readonly stays: Source[] = [];
  private readonly tallies: RecordedDistribution[];

  constructor(model: Model, { impulses = [], stops = [], tallies = [] }: Probe) {
    const { transitions } = model;
    this.impulses = transitions.map(() => []);
    for (const { column, transition, value } of impulses)
      this.impulses[transition].push({ column, read: lazily(value) });
    this.stops = new Uint8Array(transitions.length);
    for (const t of stops) this.stops[t] = 1;
    this.tallies = tallies;
    this.samples = transitions.map(() => []);
    for (const [tally, { stays, firings }] of tallies.entries()) {
      const sourceOf = ({ value, weight }: RecordedDistribution['stays'][number]): Source => ({
        tally,
        value: readsNow(model, value) && readsTokens(model, value) ? asAge(value, nowSlot(model)) : lazily(value),
        weight: lazily(weight),
      });
      this.stays.push(...stays.map(sourceOf));
      for (const each of firings) this.samples[each.transition].push(sourceOf(each));
    }
  }

  /** Call it just before a firing. True when the run must halt after it. */
  firing(t: number, marking: Marking, run: Run): boolean {
    for (const { column, read } of this.impulses[t]) run.sums[column] += read(marking);
    this.sample(t, marking, run);
    return this.stops[t] === 1;
  }

  sample(t: number, marking: Marking, run: Run): void {
    for (const source of this.samples[t]) this.observe(source, marking, 1, run);
  }

  stay(marking: Marking, time: number, run: Run): void {
    if (time > 0) for (const source of this.stays) this.observe(source, marking, time, run);
  }

  private observe(source: Source, marking: Marking, factor: number, run: Run): void {
    const weight = source.weight(marking);
    if (weight === 0) return;
    run.sketches ??= this.tallies.map(({ levels }) => newSketch(levels));
    // An undefined condition leaves the quantile undefined, as an undefined value does.
    if (Number.isNaN(weight)) addTo(run.sketches[source.tally], NaN);
    else addTo(run.sketches[source.tally], source.value(marking), factor * weight);
  }
}

/** The age of a token is a difference of two dates. A fixed delay must come out as one value, however late in the run. */
function asAge(formula: Formula, now: number): Reader {
  const read = lazily(formula);
  return (marking) => withoutRounding(read(marking), marking[now], 0);
}

/** Of a coloured transition's many bindings, few may ever fire. */
function lazily(formula: Formula): Reader {
  const value = constantOf(formula);
  let read: Reader | undefined;
  return (marking) => value ?? (read ??= readerOf(formula))(marking);
}
