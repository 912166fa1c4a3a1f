import {
  BookOpen,
  Download,
  FileCode,
  FileImage,
  FilePlus,
  FolderOpen,
  Library,
  Link,
  Network,
  Ungroup,
} from 'lucide-react';
import type { OutputFormat } from '../../formats/outputs';
import { needsUnfolding } from '../../net/modules/site';
import { currentNet, currentPage } from '../store/editor';
import type { Command } from '../ui/command';
import { layOutCurrentPage } from './arrange';
import { downloadNet } from './autosave';
import { FILE_LACKS_DRAFT, warnOfDraft } from './draft';
import { chooseFiles, newNet, openFiles, openUnfolded } from './open';
import { failure, showDialog } from './state';

function exporter(format: OutputFormat | 'png', label: string, icon: Command['icon']): Command {
  const run = (): void => {
    warnOfDraft(FILE_LACKS_DRAFT);
    import('./export').then(({ exportNet }) => exportNet(format)).catch(failure('The export failed'));
  };
  return { label, group: 'Export', icon, run };
}

export const FILE = {
  new: { label: 'New net', group: 'File', keys: ['Alt+N'], icon: FilePlus, run: newNet },
  open: {
    label: 'Open a file…',
    group: 'File',
    keys: ['Mod+O'],
    whileTyping: true,
    icon: FolderOpen,
    run: () => chooseFiles(openFiles, true),
  },
  nets: { label: 'My nets…', group: 'File', keys: ['Alt+O'], icon: Library, run: () => showDialog('nets') },
  save: {
    label: 'Save as JSON',
    group: 'File',
    keys: ['Mod+S'],
    whileTyping: true,
    icon: Download,
    run: () => downloadNet(),
  },
  saveText: { ...exporter('spn', 'Save as .spn text', FileCode), group: 'File' },
  unfold: {
    label: 'Open the unfolded net',
    group: 'File',
    icon: Ungroup,
    available: () => needsUnfolding(currentNet()),
    run: () => void openUnfolded().catch(failure('The net was not unfolded')),
  },
  examples: { label: 'Examples…', group: 'File', icon: BookOpen, run: () => showDialog('examples') },
  share: { label: 'Share a link…', group: 'File', icon: Link, run: () => showDialog('share') },
} satisfies Record<string, Command>;

export const MODEL_EXPORTS = [
  exporter('pnml', 'Export PNML', FileCode),
  exporter('greatspn', 'Export for GreatSPN', FileCode),
  exporter('timenet', 'Export for TimeNET', FileCode),
  exporter('pipe', 'Export for PIPE', FileCode),
  exporter('jani', 'Export JANI, for Storm and Modest', FileCode),
];

export const PICTURE_EXPORTS = [
  exporter('svg', 'Export SVG', FileImage),
  exporter('png', 'Export PNG', FileImage),
  exporter('pdf', 'Export PDF', FileImage),
  exporter('tex', 'Export TikZ', FileCode),
  exporter('dot', 'Export Graphviz', FileCode),
];

export const AUTOMATIC_LAYOUT: Command = {
  label: 'Lay out automatically',
  group: 'Arrange',
  keys: ['L'],
  icon: Network,
  available: () => Object.keys(currentPage().nodes).length > 0,
  run: () => void layOutCurrentPage().catch(failure('The layout failed')),
};

export const commands: Command[] = [...Object.values(FILE), ...MODEL_EXPORTS, ...PICTURE_EXPORTS, AUTOMATIC_LAYOUT];
