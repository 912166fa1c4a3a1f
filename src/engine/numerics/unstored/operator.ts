import type { Operator } from '../operator';
import { FLUSHED } from '../vectors';
import { unstoredLongRun } from './long-run';
import { exitsOf, type Rows } from './rows';

export function unstoredOperator(rows: Rows): Operator {
  const { size, targets, rates, row } = rows;
  const { exit, entries } = exitsOf(rows);
  return {
    exit,
    entries,
    forward: (rate, now, next) => () => {
      next.fill(0);
      for (let i = 0; i < size; i++) {
        if (now[i] <= FLUSHED) continue;
        const share = now[i] / rate;
        next[i] += share * (rate - exit[i]);
        for (let k = row(i) - 1; k >= 0; k--) if (targets[k] !== i) next[targets[k]] += share * rates[k];
      }
    },
    longRun: (_, options) => unstoredLongRun(rows, options),
  };
}
