import { MethodError } from '../../../net/errors';
import { constant } from '../../../net/expression/formula';
import { TimeIntegral } from '../../model/time-integral';
import type { Probe } from '../run';
import { readsTokens } from '../records/reading';
import { nowSlot, readsNow } from '../slots';
import { splitByTime } from '../time-integrals';
import { hashed } from './join';
import { piecewiseIntegral } from './piecewise';
import type { Tokens } from './tokens';

/**
 * `splitByTime`, where a total over tokens may read the time too. An integrand of both is integrated afresh for each stay.
 * A tally, which is read straight afterwards, gets its value at one instant of the stay, each being as likely.
 */
export function splitWithTokens({ model, store, totals }: Tokens, probe: Probe): ReturnType<typeof splitByTime> {
  const { integrands, gauge, tallies = [] } = probe;
  const { reads } = store;
  if (gauge && reads.asked([gauge]).length > 0)
    throw new MethodError({ code: 'unsupported', message: 'a goal cannot read now within a total over tokens' });
  const stays = tallies.flatMap((tally) => tally.stays.flatMap(({ value, weight }) => [value, weight]));
  const renew = totals.renewer(reads.asked(stays));
  const columns = [...integrands.keys()].filter(
    (column) => readsNow(model, integrands[column]) && readsTokens(model, integrands[column]),
  );
  const piecewise = columns.map((column) => piecewiseIntegral(store, totals, integrands[column]));
  const others = integrands.map((each, column) => (columns.includes(column) ? constant(0) : each));
  const [rest, now] = [splitByTime(model, others), nowSlot(model)];
  if (columns.length === 0 && !renew) return rest;
  return {
    steady: rest.steady,
    varying: (sums, marking, from, to) => {
      rest.varying?.(sums, marking, from, to);
      if (!(to > from)) return;
      const kept = marking[now];
      for (const [at, column] of columns.entries())
        sums[column] +=
          piecewise[at]?.(from, to) ??
          new TimeIntegral(totals.spelledOut(integrands[column]), now).over(marking, from, to);
      // A draw from the run's stream would make its path depend on what is measured.
      marking[now] = renew ? from + ((to - from) * (hashed(hashed(1, from), to) >>> 0)) / 0x1_0000_0000 : kept;
      renew?.();
    },
  };
}
