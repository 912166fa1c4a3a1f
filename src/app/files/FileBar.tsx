import { Check, ChevronDown, TriangleAlert } from 'lucide-react';
import { lazy, Suspense, useEffect, type ReactNode } from 'react';
import { EDITING } from '../inspector/commands';
import { commands as STARTER_COMMANDS } from '../starters/commands';
import { endGesture, useEditor } from '../store/editor';
import { useTextStatus } from '../store/problems';
import { showTextPane } from '../store/view';
import { Button } from '../ui/Button';
import type { Command } from '../ui/command';
import { Menu } from '../ui/Menu';
import { downloadNet, renameOpenNet } from './autosave';
import { FILE, MODEL_EXPORTS, PICTURE_EXPORTS } from './commands';
import { DropZone } from './DropZone';
import './files.css';
import { start } from './start';
import { useFiles } from './state';

const Dialogs = lazy(() => import('./Dialogs'));

export function FileBar(): ReactNode {
  const hasDialog = useFiles(({ dialog }) => dialog !== undefined);
  useEffect(() => void start(), []);
  return (
    <>
      <BarMenu label="New" groups={[[FILE.new], STARTER_COMMANDS]} />
      <BarMenu
        label="File"
        groups={[
          [FILE.open, FILE.nets, EDITING.insert, FILE.unfold],
          [FILE.save, FILE.saveText],
        ]}
      />
      <Button look="quiet" onClick={FILE.examples.run}>
        Examples
      </Button>
      <BarMenu label="Export" groups={[MODEL_EXPORTS, PICTURE_EXPORTS]} />
      <Button look="quiet" onClick={FILE.share.run}>
        Share
      </Button>
      <span className="divider" />
      <NetTitle />
      <SaveStatus />
      <DropZone />
      <Suspense>{hasDialog && <Dialogs />}</Suspense>
    </>
  );
}

function BarMenu({ label, groups }: { label: string; groups: Command[][] }): ReactNode {
  return (
    <Menu groups={groups}>
      <Button look="quiet">
        {label}
        <ChevronDown size={13} aria-hidden />
      </Button>
    </Menu>
  );
}

function NetTitle(): ReactNode {
  const name = useEditor(({ net }) => net.name);
  useEffect(() => {
    document.title = `${name} – Sojourn`;
  }, [name]);
  return (
    <input
      className="net-title"
      data-edits-net
      aria-label="Title of the net"
      spellCheck={false}
      value={name}
      onChange={({ target }) => renameOpenNet(target.value, 'title')}
      onKeyDown={({ key, currentTarget }) => key === 'Enter' && currentTarget.blur()}
      onBlur={endGesture}
    />
  );
}

function SaveStatus(): ReactNode {
  const saved = useFiles(({ saveState }) => saveState);
  const { isPending, mistake } = useTextStatus();
  const state = saved === 'failed' ? saved : mistake ? 'unapplied' : isPending ? 'saving' : saved;
  return (
    <span className="save-state" data-state={state}>
      {state === 'untouched' && <span title="It joins your nets when you change it.">Unchanged</span>}
      {state === 'saving' && 'Saving…'}
      {state === 'saved' && (
        <span title="Kept in this browser, under File, My nets.">
          <Check size={13} aria-hidden /> Saved
        </span>
      )}
      {state === 'unapplied' && (
        <Button
          icon={TriangleAlert}
          title="The text has a mistake, so the net lacks its last changes."
          onClick={showTextPane}
        >
          Text not applied
        </Button>
      )}
      {state === 'failed' && (
        <Button icon={TriangleAlert} onClick={() => downloadNet()}>
          Not saved: download
        </Button>
      )}
    </span>
  );
}
