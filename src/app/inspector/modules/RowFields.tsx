import { useId, type ReactNode } from 'react';
import { setPort, setRow } from '../../../net/edit/instances';
import { byId } from '../../../net/elements';
import { quoteName } from '../../../net/expression/tokens';
import { indexName } from '../../../net/modules/parse-row';
import type { Arc, Id, Net, Place, Source } from '../../../net/types';
import { reportDeletion } from '../../store/deletion';
import { currentNet, openModule, reviseNet, useEditor } from '../../store/editor';
import { Checkbox } from '../../ui/Field';
import { NetField, PropertyField } from '../fields';
import { common, idsOf } from '../state';

/** The name of a row's index, which the fields of its members may use. */
export function signatureOf({ row }: { row?: Source }): Source | undefined {
  const name = row === undefined ? undefined : indexName(row);
  return name === undefined ? undefined : quoteName(name);
}

/** Whether places are rows and, in a module, ports. */
export function RowFields({ places }: { places: Place[] }): ReactNode {
  const [ids, module] = [idsOf(places), useEditor(openModule)];
  const gesture = useId();
  // A second click brings the bindings back.
  const mark = (within: Id, isPort: boolean): void => {
    const before = currentNet();
    reviseNet('Change a port', gesture, (net) => setPort(net, within, ids, isPort));
    reportDeletion(before, []);
  };
  return (
    <>
      <NetField
        ids={ids}
        field="row"
        label="Row"
        quantity="row"
        value={common(places.map(({ row }) => row ?? ''))}
        placeholder="None: one place"
        hint="0..N makes a place for each index."
        step="Change the row"
        change={(net, text) => setRow(net, ids, text)}
        revises
      />
      {module !== undefined && (
        <div>
          <Checkbox
            label="Port"
            checked={places.every(({ port }) => port)}
            onChange={(isPort) => mark(module, isPort)}
          />
          <p className="hint">An instance may bind a port to a place outside.</p>
        </div>
      )}
    </>
  );
}

/** Which place of a row the arcs lead to. */
export function IndexField({ net, arcs }: { net: Net; arcs: Arc[] }): ReactNode {
  const indexed = arcs.filter(({ place, index }) => (index ?? byId(net.places).get(place)?.row) !== undefined);
  return (
    indexed.length > 0 && (
      <PropertyField
        ids={idsOf(indexed)}
        property="index"
        quantity="member"
        label="Index"
        hint="Which place of the row."
      />
    )
  );
}
