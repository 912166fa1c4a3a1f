import { brokenBy } from '../../net/edit/usages';
import { describeElement, findElement, moduleAround } from '../../net/elements';
import type { Id, Net } from '../../net/types';
import { listOf } from '../../net/words';
import { currentNet, undo, useEditor } from './editor';
import { notify } from './toasts';

const ELEMENTS_NAMED = 4;

/**
 * Call it just after deleting `ids` from `before`, which is the whole net. Says which expressions that broke, and offers undo. Without an
 * announcement it is silent if none broke.
 */
export function reportDeletion(before: Net, ids: Id[], announcement?: string): void {
  const after = currentNet();
  // A shared place that only left a page is still there for the expressions that use it.
  const gone = ids.filter((id) => !findElement(after, id) && !moduleAround(after, id));
  const names = brokenBy(before, gone).map((id) => describeElement(before, id));
  const breakage = names.length > 0 && `What you deleted is still used by ${listOf(names, ELEMENTS_NAMED)}.`;
  const message = [announcement, breakage].filter(Boolean).join(' ');
  if (message === '') return;
  const dismiss = notify({ tone: breakage ? 'warning' : 'info', message, action: { label: 'Undo', run: undo } });
  // After another edit, Undo would take back that one instead.
  const unsubscribe = useEditor.subscribe(({ net }) => {
    if (net === after) return;
    dismiss();
    unsubscribe();
  });
}
