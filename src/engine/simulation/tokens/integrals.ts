import { MethodError } from '../../../net/errors';
import { constant } from '../../../net/expression/formula';
import { TimeIntegral } from '../../model/time-integral';
import type { Probe } from '../run';
import { nowSlot } from '../slots';
import { splitByTime } from '../time-integrals';
import { hashed } from './join';
import type { Tokens } from './tokens';

/**
 * `splitByTime`, where a total over tokens may read the time too. In an integrand it is spelled out afresh for each stay.
 * A tally, which is read straight afterwards, gets its value at one instant of the stay, each being as likely.
 */
export function splitWithTokens({ model, store, totals }: Tokens, probe: Probe): ReturnType<typeof splitByTime> {
  const { integrands, gauge, tallies = [] } = probe;
  const { reads } = store;
  if (gauge && reads.asked([gauge]).length > 0)
    throw new MethodError({ code: 'unsupported', message: 'a goal cannot read now within a total over tokens' });
  const stays = tallies.flatMap((tally) => tally.stays.flatMap(({ value, weight }) => [value, weight]));
  const renew = totals.renewer(reads.asked(stays));
  const columns = [...integrands.keys()].filter((column) => reads.asked([integrands[column]]).length > 0);
  const others = integrands.map((each, column) => (columns.includes(column) ? constant(0) : each));
  const [rest, now] = [splitByTime(model, others), nowSlot(model)];
  if (columns.length === 0 && !renew) return rest;
  return {
    steady: rest.steady,
    varying: (sums, marking, from, to) => {
      rest.varying?.(sums, marking, from, to);
      if (!(to > from)) return;
      for (const column of columns)
        sums[column] += new TimeIntegral(totals.spelledOut(integrands[column]), now).over(marking, from, to);
      if (!renew) return;
      // A draw from the run's stream would make its path depend on what is measured.
      marking[now] = from + ((to - from) * (hashed(hashed(1, from), to) >>> 0)) / 0x1_0000_0000;
      renew();
    },
  };
}
