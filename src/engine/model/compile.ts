import { InputError } from '../../net/errors';
import { binary, call, constant, constantOf, infix, variable, type Formula } from '../../net/expression/formula';
import { asCount } from '../../net/expression/rounding';
import { quoteName } from '../../net/expression/tokens';
import { mapTransition } from '../../net/fields';
import { groupBy, remembered } from '../../net/groups';
import { checkQuantity } from '../../net/quantities';
import { stepsOf } from '../../net/schedules';
import { fixedValue, formulaOf, type Expression } from '../../net/typed/expression';
import type { ArcKind, Knowing, Net, Timing } from '../../net/types';
import { unfold, type Unfolding, type PlainPlace, type PlainTransition } from '../../net/unfolding/unfold';
import { QueryTable } from '../queries/query-table';
import { compileQueue, withRecords } from './compile-records';
import { defaultMeasures } from './folded-measures';
import type { Delay, Model, ModelArc, ModelPlace, ModelTransition } from './model';

const ONE = constant(1);
const ROLES: Record<ArcKind, ('inputs' | 'outputs' | 'inhibitors')[]> = {
  input: ['inputs'],
  output: ['outputs'],
  inhibitor: ['inhibitors'],
  read: ['inputs', 'outputs'],
  reset: ['inputs'],
};

/** A caller that will read other expressions on the model's markings unfolds the net itself. It throws as `unfold` does. */
export function compile(net: Net | Unfolding): Model {
  const unfolding = unfold(net);
  const { folding } = unfolding;
  const { scope, coloured, instances } = unfolding.net;
  const { schedules } = scope.declarations;
  const places: Knowing<PlainPlace, 'tokens' | 'capacity' | 'queue'>[] = [...unfolding.places()];
  const table = new QueryTable();
  const written = unfolding
    .measures()
    .map(({ name, expression }) => ({ name, formula: table.formulaOf(expression), written: true }));
  // Many transitions share an expression, and so its formula.
  const formulas = new WeakMap<Expression, Formula>();
  const lower = (expression: Expression): Formula => remembered(formulas, expression, () => formulaOf(expression));
  const compiled = places.map(({ id, name, capacity, queue }, at): ModelPlace => ({
    id,
    name,
    capacity: (capacity && fixedValue(capacity)) ?? Infinity,
    ...(queue && { queue: compileQueue(queue, at) }),
  }));
  const hasRecords = places.some(({ queue }) => queue);
  return {
    places: compiled,
    transitions: Array.from(unfolding.transitions(), (transition) => {
      const counted = compileTransition(transition, lower);
      return hasRecords ? withRecords(counted, transition, compiled) : counted;
    }),
    // Adding 0 turns -0 into 0, so that equal markings have equal bits.
    initial: Float64Array.from(places, ({ tokens }) => (constantOf(lower(tokens)) ?? NaN) + 0),
    measures: written.length > 0 ? written : defaultMeasures(folding, table),
    queries: table.queries,
    ...(schedules.length > 0 && {
      schedules: schedules.map(({ schedule, declarations }) => ({
        id: schedule.id,
        name: schedule.name,
        ...stepsOf(schedule, (source) => declarations.constant(source)),
      })),
    }),
    ...((coloured || instances) && { folding }),
  };
}

function compileTransition(
  {
    arcs,
    restarted,
    ...transition
  }: Knowing<PlainTransition, 'timing' | 'guard' | 'shares' | 'arcs' | 'restarts' | 'restarted'>,
  lower: (expression: Expression) => Formula,
): ModelTransition {
  const { id, name, timing, guard, shares = [ONE] } = mapTransition(transition, lower);
  const select = (role: (typeof ROLES)[ArcKind][number], bag = 0): ModelArc[] =>
    arcs
      .filter((each) => ROLES[each.kind].includes(role) && (each.kind !== 'output' || (each.bag ?? 0) === bag))
      .map(
        ({
          kind,
          place,
          weight,
        }: Knowing<(typeof arcs)[0], 'kind' | 'place' | 'weight' | 'bag' | 'takes' | 'made'>) => ({
          place,
          weight: kind === 'reset' ? variable(place) : asCount(lower(weight)),
        }),
      )
      .filter(({ weight }) => constantOf(weight) !== 0);
  const merge = (parallel: ModelArc[]): ModelArc[] => {
    const merged = addParallel(parallel);
    const fault = merged.map(({ weight }) => checkQuantity('multiplicity', constantOf(weight) ?? 0)).find(Boolean);
    if (!fault) return merged;
    throw new InputError({ element: id, where: `transition ${quoteName(name)}`, message: `the sum of arcs ${fault}` });
  };
  return {
    id,
    name,
    ...compileTiming(timing),
    ...(restarted?.length && { restarts: restarted }),
    guard,
    inputs: merge(select('inputs')),
    inhibitors: select('inhibitors'),
    bags: shares.map((share, bag) => ({ share, outputs: merge(select('outputs', bag)) })),
  };
}

export function compileTiming(
  timing: Timing<Formula>,
): Pick<ModelTransition, 'kind' | 'priority' | 'rate' | 'servers' | 'delay' | 'calendar'> {
  switch (timing.kind) {
    case 'immediate':
      timing satisfies Knowing<typeof timing, 'kind' | 'priority' | 'weight'>;
      return { kind: timing.kind, priority: constantOf(timing.priority) ?? NaN, rate: timing.weight, servers: ONE };
    case 'exponential':
      timing satisfies Knowing<typeof timing, 'kind' | 'rate' | 'servers' | 'speed' | 'aged' | 'preempts'>;
      // It has no memory, so its age changes nothing.
      return {
        kind: timing.kind,
        priority: 0,
        rate: atSpeed(timing.rate, timing.speed),
        servers: asCount(timing.servers),
      };
    case 'general': {
      timing satisfies Knowing<typeof timing, 'kind' | 'servers' | 'preempts' | keyof Delay>;
      const { kind, servers, speed, aged, distribution, memory, drops } = timing;
      const delay = {
        distribution,
        arguments: timing.arguments,
        memory,
        ...(drops && { drops }),
        ...(speed && constantOf(speed) !== 1 && { speed }),
        ...(aged && constantOf(aged) !== 0 && { aged }),
      };
      return { kind, priority: 0, rate: ONE, servers: asCount(servers), delay };
    }
    case 'calendar': {
      timing satisfies Knowing<typeof timing, 'kind' | 'every' | 'first' | 'waits' | 'priority'>;
      const [period, first, priority] = [timing.every, timing.first ?? timing.every, timing.priority].map(
        (each) => constantOf(each) ?? NaN,
      );
      const calendar = { period, first, waits: timing.waits !== undefined, priority };
      return { kind: timing.kind, priority: 0, rate: ONE, servers: ONE, calendar };
    }
  }
}

function atSpeed(rate: Formula, speed?: Formula): Formula {
  if (!speed) return rate;
  const product = binary(rate, '*', speed);
  // Two negative factors are still a mistake, and the firing rule reports the one that is left.
  return [rate, speed].some(({ kind }) => kind === 'constant')
    ? product
    : call('if', [binary(speed, '<', constant(0)), speed, product]);
}

function addParallel(arcs: ModelArc[]): ModelArc[] {
  return [...groupBy(arcs, ({ place }) => place)].map(([place, parallel]) => {
    const parts = parallel.map(({ weight }) => weight);
    return { place, weight: parts.length === 1 ? parts[0] : infix(parts, Array<'+'>(parts.length - 1).fill('+')) };
  });
}
