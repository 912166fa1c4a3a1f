import { Command as List } from 'cmdk';
import {
  CalendarClock,
  Circle,
  Equal,
  Package,
  PackageOpen,
  RectangleVertical,
  Shapes,
  Sigma,
  Variable,
} from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Net } from '../../net/types';
import { useEditor } from '../store/editor';
import { showModule } from '../store/levels';
import { reveal } from '../store/overlay';
import { useView } from '../store/view';
import { afterClosing, isAvailable, type Command } from '../ui/command';
import { Dialog } from '../ui/Dialog';
import { CommandLine } from '../ui/DropdownMenu';
import { COMMANDS } from './keyboard';

const ELEMENTS_LISTED = 30;

function close(): void {
  useView.setState({ dialog: undefined });
}

/** The entries that hold every word of the query, those that start with it first. */
function matching<Entry>(entries: Entry[], query: string, textOf: (entry: Entry) => string): Entry[] {
  const wanted = query.trim().toLowerCase();
  const words = wanted.split(/\s+/);
  const rank = (text: string): number => (text === wanted ? 0 : text.startsWith(wanted) ? 1 : 2);
  return entries
    .map((entry) => ({ entry, text: textOf(entry).toLowerCase() }))
    .filter(({ text }) => words.every((word) => text.includes(word)))
    .sort((a, b) => rank(a.text) - rank(b.text))
    .map(({ entry }) => entry);
}

function elementCommands(
  {
    instances = [],
    modules = [],
    places,
    transitions,
    parameters,
    colours = [],
    defines = [],
    schedules = [],
    measures,
  }: Net,
  suffix = '',
): Command[] {
  const kinds = [
    [places, Circle],
    [transitions, RectangleVertical],
    [instances, Package],
    [parameters, Variable],
    [colours, Shapes],
    [defines, Equal],
    [schedules, CalendarClock],
    [measures, Sigma],
  ] as const;
  const own = kinds.flatMap(([list, icon]) =>
    list.map(({ id, name }): Command => ({ label: name + suffix, group: 'View', icon, run: () => reveal(id) })),
  );
  const inner = modules.flatMap(({ id, name, body }): Command[] => [
    { label: name, group: 'View', icon: PackageOpen, run: () => showModule(id) },
    ...elementCommands(body, ` in ${name}`),
  ]);
  return [...own, ...inner];
}

export default function CommandFinder(): ReactNode {
  const [query, setQuery] = useState('');
  const net = useEditor((editor) => editor.net);
  const elements = query.trim() ? matching(elementCommands(net), query, ({ label }) => label) : [];
  const groups: [string, Command[]][] = [
    ['In this net', elements.slice(0, ELEMENTS_LISTED)],
    ['Commands', matching(COMMANDS.filter(isAvailable), query, ({ label, group }) => `${label} ${group}`)],
  ];
  const choose = (command: Command): void => {
    close();
    afterClosing(command.run);
  };
  return (
    <Dialog title="Find a command or an element" onClose={close}>
      <List label="Command or name" shouldFilter={false} className="stack" loop>
        <List.Input
          autoFocus
          value={query}
          onValueChange={setQuery}
          placeholder="Type a command, or the name of a place or transition"
        />
        <List.List className="finder-list">
          {groups.map(
            ([heading, commands]) =>
              commands.length > 0 && (
                <List.Group key={heading} heading={heading}>
                  {commands.map((command, index) => (
                    <List.Item
                      key={index}
                      value={`${heading} ${index} ${command.label}`}
                      className="menu-item"
                      onSelect={() => choose(command)}
                    >
                      <CommandLine command={command} />
                    </List.Item>
                  ))}
                </List.Group>
              ),
          )}
        </List.List>
        <List.Empty className="empty">Nothing has that name.</List.Empty>
      </List>
    </Dialog>
  );
}
