/** Below this much work, compiling another copy takes longer than it saves. */
const WORTH_A_COPY = 50_000;
export const BLOCK = 1024;
/** Divides the work of a loop that runs once, and so has less time to repay its copy. */
export const RUN_ONCE = 40;

let copies = 0;

/**
 * What `factory(...inputs)` returns, from a copy of the factory's code that is used for nothing else. V8 then treats the
 * captured arrays as constants and drops most checks on them, which makes a tight loop two to three times as fast.
 * The factory must use nothing but its parameters and the language's globals.
 */
export function specialised<Inputs extends unknown[], Made>(
  work: number,
  factory: (...inputs: Inputs) => Made,
  ...inputs: Inputs
): Made {
  // The number keeps the engine from sharing compiled code between copies.
  const copy = work < WORTH_A_COPY ? undefined : load(`return ${String(factory)}; // ${copies++}`);
  return ((copy as typeof factory | undefined) ?? factory)(...inputs);
}

export type Range = (from: number, to: number) => void;

/** Runs a long loop as many short calls, since a loop that is compiled in mid-run is not specialised. */
export function inBlocks(length: number, range: Range): void {
  for (let from = 0; from < length; from += BLOCK) range(from, Math.min(from + BLOCK, length));
}

/** Runs generated code with `bindings` in scope. Undefined where a content security policy forbids generation. */
export function load(body: string, bindings: Record<string, unknown> = {}): unknown {
  let factory: (...values: unknown[]) => unknown;
  try {
    // oxlint-disable-next-line typescript/no-implied-eval -- the one place where generated code is loaded
    factory = new Function(...Object.keys(bindings), `"use strict";\n${body}`) as typeof factory;
  } catch (error) {
    if (error instanceof EvalError) return undefined;
    throw error;
  }
  return factory(...Object.values(bindings));
}
