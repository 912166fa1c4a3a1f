import { MethodError, SojournError, unlessInvalid } from '../../net/errors';
import { remembered } from '../../net/groups';
import { solvesModules } from '../../net/modules/needs';
import { parameterValues } from '../../net/overrides';
import { Scope } from '../../net/scope';
import type { Net } from '../../net/types';
import { validate } from '../../net/validate';
import { compile } from '../model/compile';
import { erased } from '../model/erase';
import { solveExactly } from './solve';

const MOST_KEPT = 10_000;

/** By the hash of what was solved. The points of a sweep solve a module again only when its inputs change. */
const kept = new Map<string, number | string>();

/**
 * The net with the results of the modules that it solves alone, in the long run. One that cannot be had takes away the
 * value of a measure that reads it, and is a MethodError anywhere else.
 */
export function withSolved(net: Net): Net {
  if (!solvesModules(net)) return net;
  // A result may be the argument of another, or decide how many instances there are.
  for (let solved = { ...net.solved }; ;) {
    const scope = new Scope({ ...net, solved });
    const problems = validate(scope.net, scope, true);
    const refusals = problems.filter(({ message }) =>
      Object.values(solved).some((each) => typeof each === 'string' && message.endsWith(each)),
    );
    if (refusals.length > 0) throw new MethodError(refusals.map((each) => ({ ...each, code: 'unsupported' })));
    const { unsolved } = scope.declarations.library;
    if (problems.length > 0 || unsolved.size === 0) return scope.net;
    if (kept.size > MOST_KEPT) kept.clear();
    const found = Array.from(
      unsolved,
      ([key, each]) => [key, remembered(kept, key, () => resultOf(each.net))] as const,
    );
    solved = { ...solved, ...Object.fromEntries(found) };
  }
}

/** As `parameterValues`. Modules are solved only for a value that waits for them. */
export function solvedValues(net: Net): (name: string) => number {
  const valueOf = parameterValues(net);
  return (name) => unlessInvalid(() => valueOf(name)) ?? parameterValues(withSolved(net))(name);
}

/** The value of the net's one measure, or why it has none. */
function resultOf(alone: Net): number | string {
  try {
    const [found] = solveExactly(erased(compile(withSolved(alone)))).measures;
    return found.value === null ? found.reason : Number.isFinite(found.value) ? found.value : 'it is infinite';
  } catch (error) {
    if (error instanceof SojournError) return error.problems[0].message;
    throw error;
  }
}
