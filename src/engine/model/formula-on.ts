import { InputError } from '../../net/errors';
import type { Formula } from '../../net/expression/formula';
import { formulaOf } from '../../net/typed/expression';
import { typeNet } from '../../net/typed/typed-net';
import type { Net, Source } from '../../net/types';
import { Unfolding } from '../../net/unfolding/unfold';

/** An expression on the markings of a net, given apart from it. `where` names it in a mistake. */
export function formulaOn(net: Net, source: Source, where: string): Formula {
  try {
    const typed = typeNet(net);
    return formulaOf(new Unfolding(typed).expression(typed.scope.condition(source)));
  } catch (error) {
    throw error instanceof InputError ? new InputError({ where, message: error.message }) : error;
  }
}
