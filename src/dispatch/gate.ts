import { describeFinding, findingsOf } from '../formats/report';
import type { Aspect } from '../net/aspects';
import { caveatsOn, requireAccepted } from '../net/caveats';
import type { Net } from '../net/types';

/** Runs a job, unless an import changed what its answer depends on. Accepted changes join the result's warnings. */
export async function gated<Result>(
  aspect: Aspect | undefined,
  input: object,
  run: () => Promise<Result>,
): Promise<Result> {
  const { net, acceptChanges } = input as { net?: Net; acceptChanges?: boolean };
  if (!aspect || !net) return run();
  if (!acceptChanges) requireAccepted(net, aspect);
  return withWarnings(await run(), findingsOf(caveatsOn(net, aspect)).map(describeFinding));
}

export function withWarnings<Result>(result: Result, added: string[]): Result {
  if (added.length === 0 || typeof result !== 'object' || result === null || Array.isArray(result)) return result;
  const { warnings = [] } = result as { warnings?: string[] };
  return { ...result, warnings: [...new Set([...added, ...warnings])] };
}
