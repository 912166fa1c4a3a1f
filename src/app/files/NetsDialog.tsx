import { Copy, Download, FilePlus, FolderOpen, Pencil, Trash2 } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { messageOf } from '../../net/errors';
import { countOf } from '../../net/numbers';
import type { Net } from '../../net/types';
import { Button, IconButton, LinkButton } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Notice } from '../ui/Notice';
import { asSentence } from '../../net/words';
import { downloadNet, flush, openKey } from './autosave';
import { listEntries, watchLibrary, type Entry } from './library';
import {
  downloadRecord,
  duplicateEntry,
  openEntry,
  removeEntry,
  renameEntry,
  undoRemoval,
  useDeletedNets,
  watchRemovals,
} from './nets';
import { chooseFiles, newNet, openFiles } from './open';
import { Thumbnail } from './Thumbnail';
import { closeDialog } from './state';

const WHEN = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

export function NetsDialog(): ReactNode {
  const [entries, setEntries] = useState<Entry[]>();
  const { deleted } = useDeletedNets();
  const [earlier] = useState(deleted);
  const [fault, setFault] = useState<string>();
  const attempt = (work: Promise<unknown>): void => void work.catch((error: unknown) => setFault(messageOf(error)));
  useEffect(() => {
    const refresh = (): void => attempt(flush().then(listEntries).then(setEntries));
    refresh();
    return watchLibrary(refresh);
  }, []);
  useEffect(watchRemovals, []);
  const create = (): void => {
    newNet();
    closeDialog();
  };
  return (
    <Dialog title="My nets" onClose={closeDialog}>
      <div className="row">
        <Button icon={FilePlus} onClick={create}>
          New net
        </Button>
        <Button icon={FolderOpen} onClick={() => chooseFiles(openFiles, true)}>
          Open a file…
        </Button>
      </div>
      {fault !== undefined && <Notice tone="error">{asSentence(`This browser's storage failed: ${fault}`)}</Notice>}
      {entries?.length === 0 && <p className="empty">Nets that you draw, open or change are listed here.</p>}
      <ul className="net-list">
        {entries?.map((entry) => (
          <li key={entry.key} aria-current={entry.key === openKey()}>
            {entry.net ? (
              <NetRow entryKey={entry.key} net={entry.net} savedAt={entry.savedAt} attempt={attempt} />
            ) : (
              <>
                <Notice tone="warning">
                  {asSentence(`A net that cannot be read is kept as it is: ${entry.fault}`)}
                </Notice>
                <IconButton icon={Download} label="Download its data" onClick={() => downloadRecord(entry)} />
              </>
            )}
            <IconButton
              icon={Trash2}
              label={`Delete ${entry.net?.name ?? 'it'}`}
              onClick={() => attempt(removeEntry(entry.key))}
            />
          </li>
        ))}
      </ul>
      {deleted.map((entry, index) => (
        <Notice key={`${entry.key} ${index}`}>
          Deleted “{entry.net?.name ?? 'Unreadable net'}”.{' '}
          <LinkButton autoFocus={!earlier.includes(entry)} onClick={() => attempt(undoRemoval(entry))}>
            Undo
          </LinkButton>
        </Notice>
      ))}
      <p className="hint">These live in this browser only, and go if its data is cleared. Download what must last.</p>
    </Dialog>
  );
}

interface NetRowProps {
  entryKey: string;
  net: Net;
  savedAt: number;
  attempt: (work: Promise<unknown>) => void;
}

function NetRow({ entryKey: key, net, savedAt, attempt }: NetRowProps): ReactNode {
  const [renaming, setRenaming] = useState(false);
  const finishRenaming = (name: string): void => {
    setRenaming(false);
    if (name.trim() !== '' && name !== net.name) attempt(renameEntry(key, name));
  };
  return (
    <>
      {renaming ? (
        <input
          aria-label="New name"
          defaultValue={net.name}
          autoFocus
          onFocus={({ target }) => target.select()}
          onBlur={({ target }) => finishRenaming(target.value)}
          onKeyDown={(event) => event.key === 'Enter' && event.currentTarget.blur()}
        />
      ) : (
        <button type="button" className="net-entry" onClick={() => attempt(openEntry(key).then(closeDialog))}>
          <Thumbnail net={net} />
          <strong>{net.name || 'Untitled net'}</strong>
          <span className="muted">
            {net.instances ? countOf(net.instances.length, 'instance') : countOf(net.places.length, 'place')} ·{' '}
            {Number.isFinite(savedAt) && WHEN.format(savedAt)}
          </span>
        </button>
      )}
      <IconButton icon={Pencil} label={`Rename ${net.name}`} onClick={() => setRenaming(true)} />
      <IconButton icon={Copy} label={`Duplicate ${net.name}`} onClick={() => attempt(duplicateEntry(key))} />
      <IconButton icon={Download} label={`Download ${net.name}`} onClick={() => downloadNet(net)} />
    </>
  );
}
