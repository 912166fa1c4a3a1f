import { variablesOf } from '../../../net/expression/formula';
import { exactKey, groupBy } from '../../../net/groups';
import type { Model } from '../../model/model';
import { sumBy, sumOf } from '../../numerics/arithmetic';
import { comparedWith, formulasIn } from '../diagnostics/depletion';
import type { Evidence } from '../diagnostics/evidence';
import { kernelFor } from '../kernel';
import { NO_PROBE, type Kernel, type Run } from '../run';

/** A steady drift doubles with the run. */
const DRIFT = 1.5;
const STANDARD_ERRORS = 5;
/** A run must be so many times as long as the drift, for that to end within its warm-up. */
const MARGIN = 4;

interface Watched {
  name: string;
  slot: number;
  /** Those that hold its record. */
  places: number[];
  /** What the transitions compare it with; NaN for any other use. */
  limits: number[];
  /** At each doubling of the run, latest last: its mean over the tokens, and the standard error of that. */
  means: { mean: number; error: number }[];
}

/** Watches the fields that firings add to and transitions read, such as a charge that runs down. No count shows those. */
export class FieldDrift {
  private readonly watched: Watched[];
  private kernel?: Kernel;

  constructor(private readonly model: Model) {
    const { places, transitions } = model;
    const slotsOf = (slot: number): number[] =>
      [...places.entries()].flatMap(([at, { holds }]) => (holds?.kind === 'field' && holds.slot === slot ? at : []));
    const changed = transitions
      .flatMap(({ bags }) => bags.flatMap(({ made = [] }) => made))
      .flatMap(({ place, values }) =>
        [...values.entries()].flatMap(([slot, value]) =>
          value.kind !== 'variable' && slotsOf(slot).some((at) => variablesOf(value).has(at))
            ? { record: places[place].queue?.record, slot }
            : [],
        ),
      );
    const read = changed.length > 0 ? formulasIn(model) : [];
    this.watched = [...groupBy(changed, ({ record, slot }) => exactKey([record?.name, slot])).values()]
      .map(([{ record, slot }]) => ({
        name: record?.slots[slot].name ?? '',
        slot,
        places: [...places.keys()].filter((place) => places[place].queue?.record.name === record?.name),
        limits: slotsOf(slot).flatMap((at) => read.flatMap((formula) => comparedWith(formula, at))),
        means: [],
      }))
      .filter(({ limits }) => limits.length > 0);
  }

  record(runs: Run[]): void {
    for (const { places, slot, means } of this.watched) {
      const kernel = (this.kernel ??= kernelFor(this.model, NO_PROBE));
      const byRun = runs.flatMap((run) => {
        const values = places.flatMap((place) => kernel.queue(run, place)).map(({ fields }) => fields[slot]);
        return values.length > 0 ? sumOf(values) / values.length : [];
      });
      const mean = sumOf(byRun) / byRun.length;
      const error = Math.sqrt(sumBy(byRun, (each) => (each - mean) * (each - mean))) / byRun.length;
      if (means.push({ mean, error }) > 4) means.shift();
    }
  }

  evidence(queries: number[]): Evidence[] {
    return this.watched.flatMap(({ name, limits, means }): Evidence[] => {
      const steps = means.slice(1).map(({ mean }, at) => mean - means[at].mean);
      if (steps.length < 3 || !(steps[1] / steps[0] >= DRIFT && steps[2] / steps[1] >= DRIFT)) return [];
      const [{ mean, error }, step] = [means[3], steps[2]];
      const ahead = limits.map((limit) => (limit - mean) / (2 * step)).filter((runs) => !(runs < 0));
      if (!(Math.abs(steps[0]) > STANDARD_ERRORS * error) || ahead.length === 0) return [];
      const message = `the field ${name} was still ${step < 0 ? 'falling' : 'rising'} at the end, so the estimates describe only a passing stage`;
      return [{ code: 'depletion', message, queries, factor: MARGIN * (1 + Math.min(...ahead)) || Infinity }];
    });
  }
}
