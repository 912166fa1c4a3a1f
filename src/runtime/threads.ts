type Asynchronous<Api> = {
  [Name in keyof Api]: Api[Name] extends (...input: infer Input) => infer Output
    ? (...input: Input) => Promise<Awaited<Output>>
    : never;
};

/** A set of tasks with state of its own. When it dies or is closed, the calls under way are rejected. */
export interface Thread<Tasks = unknown> {
  tasks: Asynchronous<Tasks>;
  close: () => void;
}

/** Where a job's threads come from, and how many it may keep busy, its own included. */
export interface ThreadSource {
  count: number;
  open: () => Thread;
  close?: () => Promise<void>;
}

/** The threads that a caller wants: so many, and those of a queue's workers if it gives its address. */
export interface ThreadsWanted {
  workers?: number;
  queue?: string;
}

export type CallTask = (name: string, input: unknown[]) => Promise<unknown>;

export function threadOver(call: CallTask, close: () => void): Thread {
  const get =
    (_: object, name: string) =>
    (...input: unknown[]): Promise<unknown> =>
      call(name, input);
  return { tasks: new Proxy({}, { get }), close };
}
