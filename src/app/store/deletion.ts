import { brokenBy } from '../../net/edit/usages';
import { bodiesOf, byId, describeElement, findElement, moduleAround } from '../../net/elements';
import type { Id, Net } from '../../net/types';
import { listOf } from '../../net/words';
import { currentNet, openModule, undo, useEditor } from './editor';
import { notify } from './toasts';

const ELEMENTS_NAMED = 4;

/**
 * Call it just after deleting `ids` from `before`, which is the whole net. Says which expressions that broke, and
 * which instances outside the open module lost a binding, and offers undo. Without an announcement it is silent if none did.
 */
export function reportDeletion(before: Net, ids: Id[], announcement?: string): void {
  const after = currentNet();
  // A shared place that only left a page is still there for the expressions that use it.
  const gone = ids.filter((id) => !findElement(after, id) && !moduleAround(after, id));
  const names = brokenBy(before, gone).map((id) => describeElement(before, id));
  const breakage = names.length > 0 && `What you deleted is still used by ${listOf(names, ELEMENTS_NAMED)}.`;
  const freed = bindingsLost(before, after);
  const unbinding = freed.length > 0 && `Bindings outside this module went too: ${listOf(freed, ELEMENTS_NAMED)}.`;
  const message = [announcement, breakage, unbinding].filter(Boolean).join(' ');
  if (message === '') return;
  const dismiss = notify({
    tone: breakage || unbinding ? 'warning' : 'info',
    message,
    action: { label: 'Undo', run: undo },
  });
  // After another edit, Undo would take back that one instead.
  const unsubscribe = useEditor.subscribe(({ net }) => {
    if (net === after) return;
    dismiss();
    unsubscribe();
  });
}

/** Those on the levels that are not shown. The net stays valid without them, so nothing else would tell. */
function bindingsLost(before: Net, after: Net): string[] {
  const open = byId(before.modules ?? []).get(openModule() ?? '');
  if (!open) return [];
  const kept = new Set(bodiesOf(after).flatMap(({ bindings = [] }) => bindings.map(({ id }) => id)));
  return bodiesOf(before).flatMap((level) => {
    const lost = level === open.body ? [] : (level.bindings ?? []).filter(({ id }) => !kept.has(id));
    return lost.map(({ instance, port }) => `port ${port} of ${describeElement(level, instance)}`);
  });
}
