import { remembered } from '../../net/groups';
import { keepingLatest } from '../../net/latest';
import { meaningHash } from '../../net/meaning';
import type { Id, Net } from '../../net/types';
import { useEditor } from '../store/editor';
import { shownAs } from '../store/levels';

// Panels speak of the flat net. Here that becomes what is drawn on the level that is shown.

const projections = new WeakMap<object, () => unknown>();

/** `project` of the value, which is kept for as long as the same instances are open. A plain net needs none. */
function projected<Value extends object>(
  value: Value | undefined,
  project: (value: Value) => Value | undefined,
): Value | undefined {
  const { net } = useEditor.getState();
  if (!value || !hasParts(net)) return value;
  const inputs = (): unknown[] => [useEditor.getState().inside, meaningHash(useEditor.getState().net)];
  return remembered(projections, value, () => keepingLatest<void, unknown>(inputs, () => project(value)))() as
    Value | undefined;
}

export function useOnLevel<Value, Shown>(project: (value: Value) => Shown, value: Value): Shown {
  return useEditor(() => project(value));
}

export function idsOnLevel(ids: ReadonlySet<Id> | undefined): ReadonlySet<Id> | undefined {
  return projected(ids, (all) => new Set([...all].flatMap((id) => shownAs(id))));
}

function hasParts({ modules, places }: Net): boolean {
  return modules !== undefined || places.some(({ row }) => row !== undefined);
}
