import { AlignStartVertical, Files, type LucideIcon } from 'lucide-react';
import { NODE_KINDS } from '../../../net/edit/add';
import { AUTOMATIC_LAYOUT } from '../../files/commands';
import { EDITING } from '../../inspector/commands';
import { MODULES } from '../../inspector/modules/commands';
import type { Command } from '../../ui/command';
import { freeSpot, placeNode, selectedIds } from '../actions';
import { pasteByMenu } from '../clipboard';
import type { Pointer } from '../tools/gesture';
import { writeNote } from '../tools/presses';
import { onGrid } from '../tools/snap';
import { ALIGN, SHAPE } from './arrange';
import { EDIT } from './edit';
import { commandsAcrossPages } from './pages';
import { DRAW_ARC, TOOLS } from './tools';
import { VIEW } from './view';

export type MenuEntry = Command | { label: string; icon: LucideIcon; groups: Command[][] };

/** The context menu: for the selection if there is one, and otherwise for the spot under the pointer. */
export function menuAt(pointer?: Pointer): MenuEntry[][] {
  if (selectedIds().length > 0) {
    return [
      [MODULES.open, EDIT.rename, EDITING.properties, DRAW_ARC, EDITING.ask, EDITING.preselect, MODULES.make],
      [
        ...SHAPE,
        { label: 'Align and distribute', icon: AlignStartVertical, groups: [ALIGN] },
        { label: 'Pages', icon: Files, groups: commandsAcrossPages() },
      ],
      [EDIT.cut, EDIT.copy, EDIT.duplicate, EDIT.delete],
    ];
  }
  const at = pointer ? onGrid(pointer.at) : freeSpot();
  const adding = ([...NODE_KINDS, 'note'] as const).map((kind): Command => ({
    label: `New ${TOOLS[kind].label.toLowerCase()}`,
    group: 'Tools',
    icon: TOOLS[kind].icon,
    run: () => (kind === 'note' ? writeNote(at) : placeNode(kind, at)),
  }));
  return [
    [...adding, MODULES.insert],
    [{ ...EDIT.paste, run: () => void pasteByMenu(at) }, EDIT.selectAll],
    [MODULES.close, AUTOMATIC_LAYOUT, VIEW.fit, VIEW.snap],
  ];
}
