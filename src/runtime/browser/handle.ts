import type { WorkerHandle } from '../connection';
import { watchLifeline } from './lifeline';

export function handleOf(worker: Worker): WorkerHandle {
  return {
    endpoint: worker,
    onFailure(listener) {
      worker.onerror = (event): void => {
        // The job reports it, so it is no fault of the page as well.
        event.preventDefault();
        listener(event.message || 'its script could not be loaded');
      };
      worker.onmessageerror = (): void => listener('its answer could not be received');
      watchLifeline(worker, () => listener('the browser ended it'));
    },
    terminate: () => worker.terminate(),
  };
}
