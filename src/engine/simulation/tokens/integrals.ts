import { MethodError } from '../../../net/errors';
import { constant } from '../../../net/expression/formula';
import { TimeIntegral } from '../../model/time-integral';
import type { Probe } from '../run';
import { nowSlot } from '../slots';
import { splitByTime } from '../time-integrals';
import type { Tokens } from './tokens';

/** `splitByTime`, where a total over tokens may read the time too. Such a one is spelled out afresh for each stay. */
export function splitWithTokens({ model, store, totals }: Tokens, probe: Probe): ReturnType<typeof splitByTime> {
  const { integrands, gauge, tallies = [] } = probe;
  const stays = tallies.flatMap((tally) => tally.stays.flatMap(({ value, weight }) => [value, weight]));
  if (store.reads.asked(gauge ? [gauge, ...stays] : stays).length > 0) {
    const message =
      'a goal, or a quantile over time, cannot read now within a sum or a condition over tokens; ask for it AT a transition, or time the tokens with a transition that has servers inf';
    throw new MethodError({ code: 'unsupported', message });
  }
  const columns = [...integrands.keys()].filter((column) => store.reads.asked([integrands[column]]).length > 0);
  const rest = splitByTime(
    model,
    integrands.map((each, column) => (columns.includes(column) ? constant(0) : each)),
  );
  if (columns.length === 0) return rest;
  return {
    steady: rest.steady,
    varying: (sums, marking, from, to) => {
      rest.varying?.(sums, marking, from, to);
      for (const column of to > from ? columns : [])
        sums[column] += new TimeIntegral(totals.spelledOut(integrands[column]), nowSlot(model)).over(marking, from, to);
    },
  };
}
