import { parseSpn } from '../formats/spn/read';
import { taskCaller } from '../dispatch/tasks';
import { threadOver, type ThreadSource } from '../runtime/threads';

export const netOf = (text: string) => parseSpn(text.replaceAll(' | ', '\n'));

/** Threads with tasks of their own, on this one. `before` sees each call's argument, and may throw. */
export function standInThreads(count: number, before: (argument: unknown) => void = () => undefined): ThreadSource {
  const open = () => {
    const call = taskCaller();
    const cross = async (name: string, input: unknown[]) => {
      before(input[0]);
      return structuredClone(await call(name, structuredClone(input)));
    };
    return threadOver(cross, () => undefined);
  };
  return { count, open };
}
