import { type ReactNode } from 'react';
import { referencesOf } from '../../net/colours/references';
import { everyColour, addColour, setDomain } from '../../net/edit/colours';
import { freeName } from '../../net/edit/definitions';
import { freshId } from '../../net/edit/fresh';
import { quoteName } from '../../net/expression/tokens';
import type { Id, Net, Place, Source } from '../../net/types';
import { edit, useEditor } from '../store/editor';
import { LinkButton } from '../ui/Button';
import { NEW_CLASS } from './colour-declarations';
import { NetField, PropertyField } from './fields';
import { common, focusInspector, idsOf } from './state';

export function PlaceFields({ places }: { places: Place[] }): ReactNode {
  const ids = idsOf(places);
  const domain = common(places.map((place) => place.domain ?? ''));
  const isColoured = Boolean(domain);
  return (
    <>
      <PropertyField
        ids={ids}
        property="tokens"
        quantity="tokens"
        domain={isColoured ? domain : undefined}
        label="Tokens"
        hint={
          domain
            ? `At first: 0, ${everyColour(domain)} for one of each colour, or a sum of tuples.`
            : 'How many it holds at first.'
        }
      />
      <PropertyField
        ids={ids}
        property="capacity"
        quantity="tokens"
        label="Capacity"
        placeholder="No limit"
        hint={isColoured ? 'For each colour apart.' : 'Blocks firings that would overfill it.'}
      />
      <DomainField ids={ids} domain={domain} />
    </>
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
