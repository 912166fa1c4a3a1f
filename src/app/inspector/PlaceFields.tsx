import { lazy, useState, type ReactNode } from 'react';
import { referencesOf } from '../../net/colours/references';
import { everyColour, addColour, setDomain } from '../../net/edit/colours';
import { freeName } from '../../net/edit/definitions';
import { freshId } from '../../net/edit/fresh';
import { recordAt, recordNamed } from '../../net/edit/record-arcs';
import { addRecord } from '../../net/edit/record-fields';
import { quoteName } from '../../net/expression/tokens';
import type { Id, Net, Place, Source } from '../../net/types';
import { Boundary } from '../shell/Boundary';
import { edit, useEditor } from '../store/editor';
import { LinkButton } from '../ui/Button';
import { NEW_CLASS } from './colour-declarations';
import { ChoiceField, NetField, PropertyField } from './fields';
import { signatureOf } from './modules/RowFields';
import { common, focusInspector, idsOf } from './state';

const TokenForm = lazy(() => import('./records/TokenForm'));
const RecordPlace = lazy(() => import('./records/RecordPlace'));

/** No record has an empty id, or this one. */
const [NO_RECORD, NEW_RECORD] = ['', '+'];

export function PlaceFields({ net, places }: { net: Net; places: Place[] }): ReactNode {
  const ids = idsOf(places);
  const domain = common(places.map((place) => place.domain ?? ''));
  const record = recordNamed(net, domain);
  const signature = common(places.map(signatureOf));
  // The name of a class may begin with that of a record, so its field stays while it is typed in.
  const [isTyping, setTyping] = useState(false);
  const [tokens, capacity] = record
    ? ['At first: a number, or as below.', 'Of all, those in service too.']
    : domain
      ? [`At first: 0, ${everyColour(domain)} for one of each colour, or a sum of tuples.`, 'For each colour apart.']
      : ['How many it holds at first.', 'Blocks firings that would overfill it.'];
  const ofPort = places.some(({ port }) => port) ? ' Only while the port is not bound.' : '';
  return (
    <>
      <PropertyField
        ids={ids}
        property="tokens"
        quantity="tokens"
        signature={signature}
        domain={domain === '' ? undefined : domain}
        label="Tokens"
        hint={tokens + ofPort}
      />
      {record && places.length === 1 && (
        <Boundary>
          <TokenForm net={net} record={record} element={ids[0]} text={places[0].tokens} signature={signature} />
        </Boundary>
      )}
      <PropertyField
        ids={ids}
        property="capacity"
        quantity="tokens"
        signature={signature}
        label="Capacity"
        placeholder="No limit"
        hint={capacity + ofPort}
      />
      {(!record || isTyping) && (
        <div onFocus={() => setTyping(true)} onBlur={() => setTyping(false)}>
          <DomainField ids={ids} domain={domain} />
        </div>
      )}
      <RecordChoice net={net} places={places} />
      {record && (
        <Boundary>
          <RecordPlace net={net} places={places} record={record} />
        </Boundary>
      )}
    </>
  );
}

function RecordChoice({ net, places }: { net: Net; places: Place[] }): ReactNode {
  const ids = idsOf(places);
  const held = places.map(({ domain }) => recordNamed(net, domain));
  const records = (net.colours ?? []).filter(({ kind }) => kind === 'record');
  const hold = (before: Net, chosen: Id): Net => {
    if (chosen === NO_RECORD)
      return setDomain(
        before,
        ids.filter((id) => recordAt(before, id)),
        '',
      );
    const id = chosen === NEW_RECORD ? freshId() : chosen;
    const declared = chosen === NEW_RECORD ? addRecord(before, id) : before;
    return setDomain(declared, ids, quoteName(declared.colours?.find((each) => each.id === id)?.name ?? ''));
  };
  return (
    <ChoiceField
      label="Record"
      hint="With one, each token carries data."
      values={held.map((each) => each?.id ?? NO_RECORD)}
      options={{
        [NO_RECORD]: 'None',
        ...Object.fromEntries(records.map(({ id, name }) => [id, name])),
        [NEW_RECORD]: 'A new record',
      }}
      step="Change the record"
      change={hold}
    />
  );
}

/** `domain` is undefined where the places differ. */
function DomainField({ ids, domain }: { ids: Id[]; domain: Source | undefined }): ReactNode {
  const offered = useEditor(({ level: net }) => classToOffer(net, domain ?? ''));
  const colour = (text: Source): void => {
    // Without a domain in between, tokens and arcs would not be fitted to one whose text stays the same.
    const plain = (net: Net): Net => setDomain(net, ids, '');
    const declared = (net: Net): Net =>
      offered === undefined ? net : addColour(net, freshId(), 'class', offered, NEW_CLASS);
    edit('Add a colour class', (net) => setDomain(declared(plain(net)), ids, text));
    focusInspector('properties', '.domain :is(textarea, [contenteditable])');
  };
  return (
    <div className="stack domain">
      <NetField
        ids={ids}
        field="domain"
        label="Colours"
        quantity="domain"
        value={domain}
        placeholder="None: plain tokens"
        hint="A colour class, or C * D for pairs."
        step="Change the colours"
        change={(net, text) => setDomain(net, ids, text)}
        revises
      />
      {offered !== undefined && (
        <LinkButton className="define" onClick={() => colour(domain?.trim() ? domain : quoteName(offered))}>
          Add a colour class {offered} = {NEW_CLASS}
        </LinkButton>
      )}
    </div>
  );
}

/** One that the domain names and the net lacks, or a first one. */
function classToOffer(net: Net, domain: Source): string | undefined {
  if (domain.trim() === '') return net.colours?.some(({ kind }) => kind === 'class') ? undefined : freeName(net, 'C');
  return referencesOf('domain', domain).find(({ name }) => freeName(net, name) === name)?.name;
}
