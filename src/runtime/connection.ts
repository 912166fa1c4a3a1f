import { releaseProxy, transferHandlers, wrap, type Endpoint, type Remote } from 'comlink';
import { InputError, MethodError, SojournError, type Problem } from '../net/errors';

/** A worker of the browser or of Node. */
export interface WorkerHandle {
  endpoint: Endpoint;
  onFailure: (listener: (cause: string) => void) => void;
  terminate: () => void;
}

export interface Connection<Api> {
  /** Comlink would wait for ever on a worker that has gone; this rejects. */
  call: <Result>(use: (api: Remote<Api>) => Promise<Result>) => Promise<Result>;
  close: () => void;
}

/** The worker died of something other than an error in its task. */
export class WorkerDeath extends MethodError {}

function cancellation(): DOMException {
  return new DOMException('The job was cancelled', 'AbortError');
}

export function isCancellation(error: unknown): boolean {
  return error instanceof DOMException && error.name === 'AbortError';
}

export function connect<Api>(worker: WorkerHandle): Connection<Api> {
  keepErrorsWhole();
  const api = wrap<Api>(worker.endpoint);
  const waiting = new Set<(error: Error) => void>();
  let ended: Error | undefined;
  const end = (error: Error): void => {
    if (ended) return;
    ended = error;
    // Comlink holds the worker for as long as the proxy lives, and the worker's listeners hold the proxy.
    api[releaseProxy]();
    worker.terminate();
    for (const reject of waiting) reject(ended);
    waiting.clear();
  };
  worker.onFailure((cause) => end(new WorkerDeath(`a worker stopped before it had finished (${cause})`)));
  return {
    call: (use) =>
      new Promise((resolve, reject) => {
        if (ended) throw ended;
        waiting.add(reject);
        void use(api)
          .then(resolve, reject)
          .finally(() => waiting.delete(reject));
      }),
    close: () => end(cancellation()),
  };
}

/** An error as plain data. */
export interface Thrown {
  name: string;
  message: string;
  problems?: Problem[];
}

export function packError(error: unknown): Thrown {
  const { name, message } = error instanceof Error ? error : new Error(String(error));
  return { name, message, problems: error instanceof SojournError ? error.problems : undefined };
}

export function unpackError({ name, message, problems }: Thrown): Error {
  if (problems) return name === 'InputError' ? new InputError(problems) : new MethodError(problems);
  return Object.assign(new Error(message), { name });
}

/** Comlink keeps only an error's message. Both ends call this, so that ours keep their kind and problems. */
export function keepErrorsWhole(): void {
  const standard = transferHandlers.get('throw');
  if (!standard || standard.deserialize === rethrow) return;
  transferHandlers.set('throw', {
    canHandle: (value): value is unknown => standard.canHandle(value),
    serialize: (wrapped) => [packError((wrapped as { value: unknown }).value), []],
    deserialize: rethrow,
  });
}

function rethrow(thrown: unknown): never {
  throw unpackError(thrown as Thrown);
}
