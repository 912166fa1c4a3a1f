import { Tabs } from 'radix-ui';
import type { ReactNode } from 'react';
import { Caveats } from '../files/Caveats';
import { highlight } from '../store/overlay';
import { showTab, useView } from '../store/view';
import { Boundary } from './Boundary';
import { TABS } from './tabs';
import { useEditor } from '../store/editor';

export function Results(): ReactNode {
  const tab = useView((view) => view.tab);
  const opened = useEditor((editor) => editor.opened);
  const turnTo = (id: string): void => {
    highlight();
    showTab(id);
  };
  return (
    <Tabs.Root className="results" value={tab} onValueChange={turnTo} role="region" aria-label="Results">
      <h2 className="visually-hidden">Results</h2>
      <Tabs.List className="tab-list" aria-label="Analyses">
        {TABS.map(({ id, label }) => (
          <Tabs.Trigger key={id} value={id} className="tab">
            {label}
          </Tabs.Trigger>
        ))}
      </Tabs.List>
      <Caveats />
      {TABS.map(({ id, Panel }) => (
        <Tabs.Content key={id} value={id} className="tab-panel">
          {/* What was typed or chosen in a panel goes with its net. */}
          <Boundary key={opened}>
            <Panel />
          </Boundary>
        </Tabs.Content>
      ))}
    </Tabs.Root>
  );
}
