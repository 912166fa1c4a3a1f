import { produce } from 'immer';
import { referencesOf } from '../colours/references';
import { bodiesOf, byId, mapBodies } from '../elements';
import { quoteName } from '../expression/tokens';
import { fieldsOf } from '../fields';
import { withInherited } from '../modules/inherited';
import { outlinesOf, withoutFields } from '../records/declared';
import { fieldUsesIn, type FieldUse } from '../records/field-uses';
import { outlineRecord, writeRecord } from '../records/outline';
import type { ColourDeclaration, Id, Net } from '../types';
import { respell } from './usages';

function recordWithId(net: Net, id: Id): ColourDeclaration | undefined {
  return bodiesOf(net).flatMap(({ colours = [] }) => byId(colours).get(id) ?? [])[0];
}

/** Why the record's field cannot have this name, if it cannot. */
export function fieldNameFault(net: Net, id: Id, from: string, to: string): string | undefined {
  const fields = outlineRecord(recordWithId(net, id)?.definition ?? '') ?? [];
  if (to === from) return undefined;
  if (to.trim() === '') return 'the name is empty';
  if (fields.some(([name]) => name === to)) return `there is already a field named ${quoteName(to)}`;
  const isHidden = bodiesOf(net).some((level) =>
    [...fieldsOf(level)].some(({ quantity, source, signature, domain }) =>
      withoutFields(
        withInherited(level, level === net ? undefined : net),
        referencesOf(quantity, source, signature),
        quantity === 'order' ? domain : undefined,
      ).some(({ name, bound }) => name === to && bound?.includes(from)),
    ),
  );
  return isHidden ? `${quoteName(to)} is used where the field would hide it` : undefined;
}

/** Renames a field and rewrites the expressions that use it. A name with a `fieldNameFault` changes nothing. */
export function renameField(net: Net, id: Id, from: string, to: string): Net {
  const record = recordWithId(net, id);
  const fields = outlineRecord(record?.definition ?? '');
  if (!record || !fields || fieldNameFault(net, id, from, to)) return net;
  const definition = writeRecord(fields.map(([name, type]) => [name === from ? to : name, type]));
  const owners = bodiesOf(net).flatMap((level) => [...outlinesOf(level).values()].filter((each) => each.has(from)));
  return mapBodies(net, (level, isModule) => {
    const view = withInherited(level, isModule ? net : undefined);
    // A module may have a record of the same name.
    const isSeen =
      (view.colours?.find(({ name }) => name === record.name) ?? (isModule ? undefined : record)) === record;
    const isOurs = (use: FieldUse): boolean =>
      use.name === from && (use.record === undefined ? owners.length === 1 : isSeen && use.record === record.name);
    return produce(level, (draft) => {
      for (const field of fieldsOf(draft)) {
        if (field.element === id) field.write(definition);
        else if (field.source.includes(from) || field.source.includes('"'))
          field.write(
            fieldUsesIn(view, field)
              .filter(isOurs)
              .reduceRight((text, use) => respell(text, use, to), field.source),
          );
      }
    });
  });
}
