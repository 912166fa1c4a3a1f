import { binary, call, chain, constant, variable, type Formula } from '../../net/expression/formula';
import type { Model, ModelArc, ModelTransition } from './model';

const [ZERO, ONE, ENDLESS] = [0, 1, Infinity].map(constant);

/** A formula for what `FiringRule.intensity` gives for a general delay: its busy servers, or 0 without concession. */
export function busyServers({ places }: Model, { inputs, inhibitors, bags, guard, servers }: ModelTransition): Formula {
  const hasRoom = bags.flatMap(({ outputs }) =>
    outputs.flatMap(({ place, weight }) => {
      const taken = inputs.find((arc) => arc.place === place)?.weight ?? ZERO;
      const after = chain([variable(place), taken, weight], ['-', '+']);
      return places[place].capacity < Infinity ? [binary(after, '<=', constant(places[place].capacity))] : [];
    }),
  );
  const uninhibited = inhibitors.map(({ place, weight }) =>
    binary(binary(weight, '=', ZERO), 'or', binary(variable(place), '<', weight)),
  );
  const conditions = [guard ?? ONE, ...uninhibited, ...hasRoom];
  const degree = enablingDegree(inputs);
  const allowed = chain(
    [degree, ...conditions],
    conditions.map(() => 'and'),
  );
  return call('if', [allowed, call('min', [servers, degree]), ZERO]);
}

/** A formula for what `FiringRule.degree` gives. */
export function enablingDegree(inputs: ModelArc[]): Formula {
  const quotients = inputs.map(({ place, weight }) =>
    call('if', [weight, call('floor', [binary(variable(place), '/', weight)]), ENDLESS]),
  );
  const least = call('min', [ENDLESS, ...quotients]);
  return call('if', [binary(least, '=', ENDLESS), ONE, least]);
}
