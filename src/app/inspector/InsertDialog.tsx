import { FolderOpen } from 'lucide-react';
import { useEffect, useState, type ReactNode, type SyntheticEvent } from 'react';
import { readyModules } from '../../formats/ready-modules';
import { insertNet, sameNamedPlaces, type Insertion } from '../../net/edit/insert';
import { contentsOf } from '../../net/edit/pages';
import { describeProblem } from '../../net/errors';
import { countOf } from '../../net/numbers';
import type { Net } from '../../net/types';
import { asSentence, listNames } from '../../net/words';
import { zoomToFit } from '../canvas/camera';
import '../files/dialogs.css';
import { EXAMPLES, fetchExample } from '../files/examples';
import { listEntries } from '../files/library';
import { chooseFiles, readFile } from '../files/open';
import { Thumbnail } from '../files/Thumbnail';
import { currentLevel, currentPage, edit, select, showPage } from '../store/editor';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Checkbox, Field, TextField } from '../ui/Field';
import { Notice } from '../ui/Notice';
import { ModuleChoice } from './modules/ModuleChoice';
import { useInspector } from './state';

interface Offer {
  group: (typeof GROUPS)[number];
  net: Net;
  warnings?: string[];
}

const GROUPS = ['Files', 'Ready-made', 'My nets', 'Examples'] as const;

function close(): void {
  useInspector.setState({ inserting: undefined });
}

/** Storage may be blocked and the examples out of reach; whatever can be had is still offered. */
async function loadOffers(): Promise<Offer[]> {
  const [entries, examples] = await Promise.all([
    listEntries().catch(() => []),
    Promise.all(EXAMPLES.map(fetchExample)).catch(() => []),
  ]);
  return [
    ...entries.flatMap(({ net }): Offer[] => (net ? [{ group: 'My nets', net }] : [])),
    ...examples.map((net): Offer => ({ group: 'Examples', net })),
  ];
}

export default function InsertDialog({ what }: { what: 'net' | 'module' }): ReactNode {
  const [offers, setOffers] = useState<Offer[]>(() =>
    what === 'module' ? [{ group: 'Ready-made', net: { ...readyModules(), name: 'Ready-made modules' } }] : [],
  );
  const [chosen, setChosen] = useState(offers.at(0));
  useEffect(() => {
    void loadOffers().then((loaded) =>
      setOffers((old) => [
        ...old.filter(({ group }) => group === 'Files' || group === 'Ready-made'),
        ...loaded.filter(({ net }) => what === 'net' || net.modules),
      ]),
    );
  }, [what]);
  const addFile = async ([file]: File[]): Promise<void> => {
    const opened = await readFile(file);
    if (!opened) return;
    const warnings = [...opened.warnings, ...opened.problems.slice(0, 3).map(describeProblem)];
    const offer: Offer = { group: 'Files', net: opened.net, warnings };
    setOffers((old) => [offer, ...old]);
    setChosen(offer);
  };
  return (
    <Dialog title={what === 'net' ? 'Insert another net' : 'Insert a module'} onClose={close}>
      <div className="field-and-button">
        <Field label="Net">
          {(control) => (
            <select
              {...control}
              autoFocus
              value={chosen ? offers.indexOf(chosen) : ''}
              onChange={({ target }) => setChosen(offers[Number(target.value)])}
            >
              {!chosen && <option value="">One of yours, or an example…</option>}
              {GROUPS.filter((group) => offers.some((offer) => offer.group === group)).map((group) => (
                <optgroup key={group} label={group}>
                  {offers.map(
                    (offer, index) =>
                      offer.group === group && (
                        <option key={index} value={index}>
                          {offer.net.name}
                        </option>
                      ),
                  )}
                </optgroup>
              ))}
            </select>
          )}
        </Field>
        <Button icon={FolderOpen} onClick={() => chooseFiles(addFile)}>
          From a file…
        </Button>
      </div>
      {chosen?.warnings?.map((warning) => (
        <Notice key={warning} tone="warning">
          {asSentence(warning)}
        </Notice>
      ))}
      {chosen &&
        (what === 'net' ? <InsertionForm guest={chosen.net} /> : <ModuleChoice guest={chosen.net} onDone={close} />)}
    </Dialog>
  );
}

function InsertionForm({ guest }: { guest: Net }): ReactNode {
  const [prefix, setPrefix] = useState(freePrefix);
  const [mergePlaces, setMergePlaces] = useState(false);
  const [ownPage, setOwnPage] = useState(false);
  const twins = sameNamedPlaces(currentLevel(), guest);
  const names = guest.places.filter(({ id }) => twins.has(id)).map(({ name }) => name);
  const submit = (event: SyntheticEvent): void => {
    event.preventDefault();
    insert(guest, { prefix: prefix.trimStart(), mergePlaces, onto: ownPage ? undefined : currentPage().id });
    close();
  };
  return (
    <form className="stack" onSubmit={submit}>
      <Thumbnail net={guest} />
      <TextField
        label="Prefix"
        hint="Goes before every inserted name. A name that is still taken gets a number."
        value={prefix}
        onChange={setPrefix}
      />
      <div>
        <Checkbox
          label="Merge places of the same name"
          checked={mergePlaces && names.length > 0}
          disabled={names.length === 0}
          onChange={setMergePlaces}
        />
        <p className="hint">
          {names.length === 0
            ? 'The two nets have no place name in common.'
            : `In both nets: ${listNames(names)}. A merged place keeps the tokens and capacity that it has here.`}
        </p>
      </div>
      <Checkbox label="Put it on a page of its own" checked={ownPage} onChange={setOwnPage} />
      <div className="row">
        <Button type="submit" look="primary">
          Insert
        </Button>
        <span className="muted">
          {countOf(guest.places.length, 'place')}, {countOf(guest.transitions.length, 'transition')}
        </span>
      </div>
    </form>
  );
}

/** The first of `a_`, `b_`, … with which no node's name begins. */
function freePrefix(): string {
  const { places, transitions } = currentLevel();
  const taken = new Set([...places, ...transitions].map(({ name }) => name.slice(0, 2)));
  return Array.from('abcdefghijklmnopqrstuvwxyz', (letter) => `${letter}_`).find((each) => !taken.has(each)) ?? '';
}

/** What is new ends up in view and selected, ready to be dragged. */
function insert(guest: Net, insertion: Insertion): void {
  const [{ pages }, present] = [currentLevel(), new Set(contentsOf(currentPage()))];
  edit('Insert a net', (net) => insertNet(net, guest, insertion));
  if (insertion.onto === undefined) showPage(currentLevel().pages[pages.length].id);
  else select(contentsOf(currentPage()).filter((id) => !present.has(id)));
  zoomToFit();
}
