import { constant, readsTime, type Formula, type TimeLeaf } from '../../net/expression/formula';
import type { Knowing } from '../../net/types';
import type { Delay, Draw, ModelArc, ModelTransition, NewTokens } from './model';

type Plain = 'kind' | 'priority' | 'calendar' | 'restarts' | 'binds' | 'clears' | 'preempts' | 'late';
type KnownTransition = Knowing<
  ModelTransition,
  Plain | 'rate' | 'servers' | 'delay' | 'guard' | 'inputs' | 'inhibitors' | 'bags'
>;
type KnownDelay = Knowing<Delay, 'distribution' | 'arguments' | 'memory' | 'drops' | 'speed' | 'aged'>;

/** The transition with another formula in place of each that it reads on the marking. This is the one list of them. */
export function mapFormulas(transition: KnownTransition, map: (formula: Formula) => Formula): ModelTransition {
  const { rate, servers, delay, guard, inputs, inhibitors, bags } = transition;
  const arcs = (list: ModelArc[]): ModelArc[] =>
    list
      .map(({ place, weight }) => ({ place, weight: map(weight) }))
      .filter(({ weight }) => weight.kind !== 'constant' || weight.value !== 0);
  return {
    ...transition,
    rate: map(rate),
    servers: map(servers),
    ...(delay && { delay: mapDelay(delay, map) }),
    guard: guard && map(guard),
    inputs: arcs(inputs),
    inhibitors: arcs(inhibitors),
    bags: bags.map(({ share, outputs, made }) => ({
      share: map(share),
      outputs: arcs(outputs),
      ...(made && { made: made.map((tokens) => mapNewTokens(tokens, map)) }),
    })),
  };
}

export function mapNewTokens(tokens: NewTokens, map: (formula: Formula) => Formula): NewTokens {
  return {
    ...tokens,
    count: map(tokens.count),
    draws: tokens.draws.map((draw) => mapArguments(draw, map)),
    values: tokens.values.map((value) => map(value)),
  };
}

function mapArguments<Some extends Draw>(draw: Some, map: (formula: Formula) => Formula): Some {
  // The variable of a density is the delay itself.
  return draw.distribution === 'expoly' ? draw : { ...draw, arguments: draw.arguments.map((each) => map(each)) };
}

function mapDelay(delay: KnownDelay, map: (formula: Formula) => Formula): Delay {
  const { speed, aged } = delay;
  return {
    ...mapArguments(delay, map),
    ...(speed && { speed: map(speed) }),
    ...(aged && { aged: map(aged) }),
  };
}

/** Every formula that a transition reads on the marking. */
export function formulasIn(transition: ModelTransition): Formula[] {
  const found: Formula[] = [];
  mapFormulas(transition, (formula) => constant(found.push(formula)));
  return found;
}

export function transitionReads(transition: ModelTransition, kind?: TimeLeaf['kind']): boolean {
  return formulasIn(transition).some((formula) => readsTime(formula, kind));
}

/**
 * The transition with numbers for its schedules. The firing rule trusts a constant, which was checked when the net was
 * compiled, and so only a sound rate becomes one.
 */
export function withValues(transition: ModelTransition, frozen: (formula: Formula) => Formula): ModelTransition {
  return mapFormulas(transition, (formula) => {
    const found = frozen(formula);
    if (found === formula || found.kind !== 'constant') return found;
    const isSound = formula === transition.rate && found.value > 0 && found.value < Infinity;
    return isSound ? found : { kind: 'call', name: 'max', operands: [found, found] };
  });
}
