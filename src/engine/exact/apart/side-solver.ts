import { InputError, MethodError } from '../../../net/errors';
import { variable } from '../../../net/expression/formula';
import type { Query } from '../../../net/query';
import { transitionReads } from '../../model/formulas';
import type { Model } from '../../model/model';
import { relevantPart } from '../../model/relevant-part';
import { accuracyOf } from '../../numerics/accuracy';
import { SolverLog } from '../../numerics/report';
import { attempt } from '../../queries/answers';
import { about, type Approximate } from '../../queries/approximate';
import type { Value } from '../../queries/measures';
import type { ApartValue, Found, MethodName, Question, Solver } from '../types';
import { MONITOR } from './monitors';

/** Solves the nets that are made for single queries, within the limits of the question, and keeps their reports. */
export class SideSolver {
  readonly log = new SolverLog();
  readonly warnings = new Set<string>();
  /** The last that was used. */
  method?: MethodName;

  constructor(
    readonly question: Question,
    readonly solver: Solver<Found>,
  ) {}

  /** Its measures have their errors. Throws a MethodError if the net cannot be solved. */
  solve(model: Model, asked: Question): Found {
    const { method, phases, reduce, maxStates, maxWork, tolerance, onProgress, onExplore } = this.question;
    const common = { method, phases, reduce, maxStates, maxWork, tolerance, onProgress, onExplore };
    const found = this.run(model, { ...common, ...asked });
    found.solvers.forEach(this.log.add);
    this.method = found.method;
    if (found.note) this.warnings.add(found.note);
    const { relative, absolute } = accuracyOf(found.rounding, found.solvers, asked.time !== undefined);
    const withError = (each: Value): Value => {
      if (each.value === null) return each;
      const error = each.value === 0 || !Number.isFinite(each.value) ? 0 : relative * Math.abs(each.value) + absolute;
      return { approximate: about(each.value, error), ...each };
    };
    // A method may know the error of a value better than its reports say.
    const measures = found.measures.map((each, at) => withError(each.value === null ? each : found.values[at]));
    const curves = found.curves?.map((point) => ({ ...point, measures: point.measures.map(withError) }));
    return { ...found, measures, curves };
  }

  /** A fault of the net itself is reported when the net is solved. One that only a monitor meets spoils its query. */
  private run(model: Model, question: Question): Found {
    try {
      return this.solver(model, question);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const [{ element, message }] = error.problems;
      if (element === MONITOR && model.transitions.some((each) => each.id === MONITOR && transitionReads(each, 'now')))
        throw new MethodError(
          'an exact solution follows the time now in a condition only where it is compared with a number',
        );
      const marking = element === MONITOR && /(, since .*)? in the marking \(.*/s.exec(message)?.[0];
      throw new MethodError({
        code: 'no-value',
        message: marking ? `its condition is undefined${marking}` : error.message,
      });
    }
  }
}

/** The model with these queries, each of them a measure. */
export function asking(model: Model, queries: Query[]): Model {
  return {
    ...model,
    queries,
    measures: queries.map((_, at) => ({ name: String(at), formula: variable(at), written: true })),
  };
}

/** The net without what cannot bear on the query. */
export function partFor(model: Model, query: Query): Model {
  return relevantPart(asking(model, [query]), [0]);
}

/** Of a model whose one measure runs up to a goal. */
export function solveToGoal(model: Model, side: SideSolver): ApartValue & { found: Found } {
  const { passage, time, points } = side.question;
  const found = side.solve(model, { passagesOnly: true, passage });
  const timed =
    passage &&
    time !== undefined &&
    attempt(() => side.solve(model, { passagesOnly: true, passage, time, points })).found;
  return { found, value: found.measures[0], passage: (timed || found).passages?.get(model.measures[0].name) };
}

/** Throws a MethodError with the reason if there is no value. */
export function required(found: Value): Approximate {
  if (found.value === null) throw new MethodError({ message: found.reason, ...(!found.gap && { code: 'no-value' }) });
  return found.approximate ?? about(found.value, 0);
}
