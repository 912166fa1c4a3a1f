import {
  binary,
  call,
  constant,
  constantOf,
  substituteTime,
  timeLeavesOf,
  type Formula,
} from '../../net/expression/formula';
import { narrow } from '../../net/expression/narrow';
import { quoteName } from '../../net/expression/tokens';
import { MethodError } from '../../net/errors';
import { CLOCKS, DATES, DROPS, isImmediate, MARKOVIAN, requireSupport, WEAR, type Support } from '../../net/features';
import { exactKey } from '../../net/groups';
import { MAX_TOKENS } from '../../net/quantities';
import type { Net } from '../../net/types';
import type { Unfolding } from '../../net/unfolding/unfold';
import { compile } from '../model/compile';
import { erased, skeletonOf } from '../model/erase';
import { featuresOf } from '../model/features';
import { formulasIn, withValues } from '../model/formulas';
import type { Model, ModelSchedule, ModelTransition } from '../model/model';
import { arcsOf } from '../model/tables';
import { sumOf } from '../model/totals';

/** Under these, time only chooses among the firings that the firing rule allows, for some values of the schedules. */
const UNTIMED: Support = {
  name: 'an analysis without time',
  features: [...MARKOVIAN, ...CLOCKS, ...DROPS, ...DATES, ...WEAR],
};
/** Of the schedules that one transition reads. */
const MOST_COMBINATIONS = 100_000;
const [ZERO, ONE] = [constant(0), constant(1)];

/** The model, for the analysis of its structure. A schedule or a field is there a value that may change at any firing. */
export function structuralModel(net: Net | Unfolding): Model {
  return supported(skeletonOf(compile(net)));
}

function supported(model: Model): Model {
  requireSupport(featuresOf(model), UNTIMED);
  return model;
}

/** The model, for the analyses of states. They let any transition fire that is enabled at some time. */
export function untimedModel(net: Net | Unfolding): Model {
  const model = supported(erased(compile(net), 'markings'));
  const { schedules, transitions } = model;
  return schedules ? { ...model, transitions: transitions.map((each) => atAnyTime(each, schedules)) } : model;
}

function atAnyTime(transition: ModelTransition, schedules: ModelSchedule[]): ModelTransition {
  const { id, name, delay } = transition;
  const leaves = formulasIn({ ...transition, delay: undefined }).flatMap(timeLeavesOf);
  const read = [...new Set(leaves.flatMap((leaf) => (leaf.kind === 'schedule' ? leaf.schedule : [])))];
  if (read.length === 0) return transition;
  const refusal = (what: string): MethodError =>
    new MethodError({
      element: id,
      where: `transition ${quoteName(name)}`,
      code: 'unsupported',
      message: `the markings cannot be listed without time where schedules ${what}`,
      advice: [{ run: 'solve' }],
    });
  let combinations: number[][] = [[]];
  for (const values of read.map((schedule) => [...new Set(schedules[schedule].values)])) {
    if (combinations.length * values.length > MOST_COMBINATIONS) throw refusal('combine in so many ways');
    combinations = combinations.flatMap((earlier) => values.map((value) => [...earlier, value]));
  }
  const copies = combinations.map((values) =>
    withValues({ ...transition, delay: undefined }, (formula) =>
      substituteTime(formula, (leaf) =>
        leaf.kind === 'schedule' ? constant(values[read.indexOf(leaf.schedule)]) : undefined,
      ),
    ),
  );
  if (distinct(copies.map(arcsOf)).length > 1) throw refusal('set the weights of arcs');
  const conditions = distinct(copies.map(concessionOf));
  // While it is switched off, those of a lower priority may fire.
  if (isImmediate(transition) && conditions.length > 1) throw refusal('switch an immediate transition on and off');
  const bags = copies[0].bags.map(({ outputs }, bag) => {
    const shares = distinct(copies.map((copy) => copy.bags.map(({ share }) => share)));
    return { outputs, share: binary(sumOf(shares.map((each) => each[bag])), '/', constant(shares.length)) };
  });
  return { ...copies[0], delay, bags, rate: ONE, servers: ONE, guard: call('max', conditions) };
}

/** Beyond the arcs. */
function concessionOf({ guard = ONE, rate, servers }: ModelTransition): Formula {
  const runs = [rate, servers].map((factor) => binary(withoutScale(factor), '>', ZERO));
  return narrow(call('if', [guard, binary(runs[0], 'and', runs[1]), ZERO]), () => [0, MAX_TOKENS]).formula;
}

/** A product with 1 for each positive constant, so that copies which differ only in those are seen to be alike. */
function withoutScale(formula: Formula): Formula {
  if (formula.kind === 'constant') return constant(Math.sign(formula.value));
  const isProduct = formula.kind === 'infix' && formula.operators.every((each) => each === '*' || each === '/');
  return isProduct ? { ...formula, operands: formula.operands.map(withoutScale) } : formula;
}

function distinct<Item>(items: Item[]): Item[] {
  return [...new Map(items.map((item) => [exactKey(item), item])).values()];
}

/** Whether its clocks have a speed that may be 0. */
export function mayStandStill({ delay }: ModelTransition): boolean {
  return delay?.speed !== undefined && !constantOf(delay.speed);
}

/** What to say of markings that were found without time. */
export function untimedWarnings(model: Model): string[] {
  const features = featuresOf(model);
  const causes = [
    ...(features.has('general') ? ['general delays'] : []),
    ...(features.has('calendar') || model.schedules ? ['the dates of calendars and schedules'] : []),
  ];
  const rule = `any enabled transition is taken to be able to fire first${model.schedules ? ', with any values of the schedules' : ''}`;
  const mayStall = model.schedules !== undefined || model.transitions.some(mayStandStill);
  const stall = mayStall ? ', and the net may stop for good in one that is not counted as dead' : '';
  return causes.length > 0 ? [`${rule}, so ${causes.join(' and ')} may rule out some of these markings${stall}`] : [];
}
