import type { ReactNode } from 'react';
import { setProperty } from '../../../net/edit/properties';
import { quoteName } from '../../../net/expression/tokens';
import { outlineRecord } from '../../../net/records/outline';
import type { ColourDeclaration, Net, Place, Source } from '../../../net/types';
import { currentNet, openModule } from '../../store/editor';
import { Fold } from '../../ui/Section';
import { ChoiceField, NetField } from '../fields';
import { common, idsOf, useMistake } from '../state';
import RecordFields from './RecordFields';

const ORDERS = {
  fifo: 'First in, first out',
  lifo: 'Last in, first out',
  random: 'At random',
  by: 'By fields, the least first',
};

/** The order of places that hold one record, and that record's fields. */
export default function RecordPlace({
  net,
  places,
  record,
}: {
  net: Net;
  places: Place[];
  record: ColourDeclaration;
}): ReactNode {
  const isInherited = openModule() !== undefined && currentNet().colours?.includes(record);
  return (
    <>
      {!isInherited && (
        <Fold title={`Fields of ${record.name}`} startOpen>
          <RecordFields net={net} record={record} />
        </Fold>
      )}
      <Order places={places} record={record} />
    </>
  );
}

function Order({ places, record }: { places: Place[]; record: ColourDeclaration }): ReactNode {
  const ids = idsOf(places);
  const mistake = useMistake(ids, 'order');
  const orders = places.map(({ order = 'fifo' }) => order);
  const kinds = orders.map((order) => (/^\s*by\b/i.test(order) ? 'by' : order.trim().toLowerCase()));
  const kind = common(kinds);
  const fields = outlineRecord(record.definition) ?? [];
  // The time of birth would only give the usual order again.
  const key = (fields.find(([, type]) => type !== 'real') ?? fields.at(-1))?.[0];
  const written = (chosen: string): Source => ({ fifo: '', by: `by ${key ? quoteName(key) : 0}` })[chosen] ?? chosen;
  return (
    <>
      <ChoiceField<string>
        label="Order"
        hint="Which token is served first."
        error={kind === 'by' ? undefined : mistake}
        values={kinds}
        options={{ ...ORDERS, ...(kind !== undefined && !(kind in ORDERS) && { [kind]: kind }) }}
        step="Change the order"
        change={(net, chosen) => setProperty(net, ids, 'order', written(chosen))}
      />
      {kind === 'by' && (
        <NetField
          ids={ids}
          field="order"
          label="Ordered by"
          quantity="order"
          domain={quoteName(record.name)}
          around={['by ', '']}
          hint="Of equals, the oldest comes first. A minus sign turns the order round."
          value={common(orders)?.replace(/^\s*by ?/i, '')}
          step="Change the order"
          change={(net, text) => setProperty(net, ids, 'order', `by ${text}`)}
        />
      )}
    </>
  );
}
