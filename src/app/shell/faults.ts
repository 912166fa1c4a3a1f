import { isCancellation } from '../../runtime/connection';
import { downloadNet } from '../files/autosave';
import { notify } from '../store/toasts';
import { ownFault } from '../ui/Notice';
import { asSentence } from '../../net/words';

/** Tells of the faults that no `Boundary` sees: those in painting the canvas, in handlers and in promises. */
export function reportStrayFaults(): void {
  window.addEventListener('error', ({ error }) => report(error));
  window.addEventListener('unhandledrejection', ({ reason }) => report(reason));
}

function report(error: unknown): void {
  // Browsers send mere notes, and the faults of other sites' scripts, without an error.
  if (!(error instanceof Error) || isCancellation(error)) return;
  notify({
    tone: 'error',
    message: asSentence(ownFault(error)),
    action: { label: 'Download the net', run: () => downloadNet() },
  });
}
