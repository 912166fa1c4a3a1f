import { constant, type Formula } from '../../../net/expression/formula';
import type { Model } from '../../model/model';
import { isFixedDelay } from '../../model/tables';
import { attempt } from '../../queries/answers';
import { distributionOf } from '../../stats/distributions';
import { chainOf } from '../chain';
import { zeroTest } from '../zero-test';
import { erlangModel } from './erlang';

const MAX_STATES = 50_000;

/**
 * For a measure that is 0 but for rounding. Each law gives way to an Erlang one of the same mean and a shape of its own.
 * If the measure is exactly 0 then too, it is so by symmetry or by a law of means, and not by a near miss.
 */
export function zeroTestWithDelays(model: Model): (formula: Formula) => boolean {
  let test: ((formula: Formula) => boolean) | undefined;
  return (formula) => (test ??= standIn(model))(formula);
}

function standIn(model: Model): (formula: Formula) => boolean {
  const shapes = new Map<string, number>();
  const transitions = model.transitions.map((transition) => {
    const { delay } = transition;
    if (!delay || !isFixedDelay(delay)) return transition;
    const law = JSON.stringify([delay.distribution, delay.arguments]);
    const phases = shapes.get(law) ?? shapes.size + 2;
    shapes.set(law, phases);
    const values = [phases, phases / distributionOf(delay).mean];
    if (!values.every((value) => value > 0 && value < Infinity)) return transition;
    return { ...transition, delay: { ...delay, distribution: 'erlang' as const, arguments: values.map(constant) } };
  });
  const { found } = attempt(() => chainOf(erlangModel({ ...model, transitions }).model, { maxStates: MAX_STATES }));
  return found ? zeroTest(found, true) : () => false;
}
