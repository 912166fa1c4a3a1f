import { InputError, located, MethodError } from '../../net/errors';
import { readsData, type Formula } from '../../net/expression/formula';
import { formulaOf } from '../../net/typed/expression';
import type { Net, Source } from '../../net/types';
import { unfold, type Unfolding } from '../../net/unfolding/unfold';

/** An expression on the markings of a net, given apart from it. `where` names it in a mistake. `timed` is for a run, and allows schedules, `now` and fields. */
export function formulaOn(net: Net | Unfolding, source: Source, where: string, timed = false): Formula {
  const unfolding = unfold(net);
  const formula = located(
    () => formulaOf(unfolding.expression(unfolding.net.scope.condition(source, timed))),
    ({ message }) => new InputError({ where, message }),
  );
  if (timed || !readsData(formula)) return formula;
  throw new MethodError({
    code: 'records',
    where,
    message: 'it reads the fields of tokens, and a marking here has only their number',
  });
}
