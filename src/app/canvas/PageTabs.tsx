import { ChevronUp, Plus, TextCursorInput } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { renamePage } from '../../net/edit/pages';
import type { Id } from '../../net/types';
import { edit, showPage, useEditor } from '../store/editor';
import { Button, CommandButton, IconButton } from '../ui/Button';
import { afterClosing, type Command } from '../ui/command';
import { Menu } from '../ui/Menu';
import { PAGES } from './command/pages';
import { focusCanvas } from './focus';

function scrollTo(tab: HTMLElement | null): void {
  tab?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
}

export function PageTabs(): ReactNode {
  const pages = useEditor(({ level: net }) => net.pages);
  const current = useEditor(({ page }) => page);
  const [renaming, setRenaming] = useState<Id>();
  const rename: Command = {
    label: 'Rename this page',
    group: 'Edit',
    icon: TextCursorInput,
    run: () => afterClosing(() => setRenaming(current)),
  };
  return (
    <nav className="canvas-bar canvas-pages floating" aria-label="Pages">
      <div>
        {pages.map(({ id, name }) =>
          id === renaming ? (
            <PageName key={id} id={id} name={name} onDone={() => setRenaming(undefined)} />
          ) : (
            <Button
              key={id}
              ref={id === current ? scrollTo : undefined}
              look="quiet"
              aria-pressed={id === current}
              onClick={() => showPage(id)}
              onDoubleClick={() => setRenaming(id)}
            >
              {name}
            </Button>
          ),
        )}
      </div>
      <CommandButton command={{ ...PAGES.add, icon: Plus }} />
      <Menu groups={[[rename, PAGES.delete]]}>
        <IconButton icon={ChevronUp} label="More about this page" />
      </Menu>
    </nav>
  );
}

function PageName({ id, name, onDone }: { id: Id; name: string; onDone: () => void }): ReactNode {
  return (
    <input
      aria-label="Title of the page"
      autoFocus
      defaultValue={name}
      onFocus={({ target }) => target.select()}
      onBlur={({ target }) => {
        onDone();
        edit('Rename a page', (net) => renamePage(net, id, target.value.trim() || name));
      }}
      onKeyDown={(event) => {
        if (event.key === 'Escape') event.currentTarget.value = name;
        else if (event.key !== 'Enter' || event.nativeEvent.isComposing) return;
        event.preventDefault();
        focusCanvas();
      }}
    />
  );
}
