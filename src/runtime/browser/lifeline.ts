// A browser sends no event when a worker is closed or killed, but it does release the worker's locks. So each worker
// holds one for life, and its owner waits in line for it. Pages without HTTPS have no locks, and go without.

/** Called in the worker. */
export function holdLifeline(tell: (message: { lifeline: string }) => void): void {
  if (!('locks' in navigator)) return;
  const lifeline = `sojourn-worker-${crypto.randomUUID()}`;
  const hold = (): Promise<never> => {
    tell({ lifeline });
    return new Promise(() => undefined);
  };
  // Blocked storage refuses locks too.
  navigator.locks.request(lifeline, hold).catch(() => undefined);
}

/** Calls `onGone` when the worker has ended, for whatever reason. */
export function watchLifeline(worker: Worker, onGone: () => void): void {
  worker.addEventListener('message', ({ data }: MessageEvent<{ lifeline?: string } | undefined>) => {
    if (data?.lifeline !== undefined) navigator.locks.request(data.lifeline, onGone).catch(() => undefined);
  });
}
