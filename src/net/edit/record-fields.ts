import { produce } from 'immer';
import { bareNames, bodiesOf, mapBodies } from '../elements';
import { withInherited } from '../modules/inherited';
import { outlineRecord, outlineTokens, writeRecord, writeTokens, type WrittenField } from '../records/outline';
import type { ColourDeclaration, Id, Net, Source } from '../types';
import { addColour } from './colours';
import { freshName } from './fresh';
import { setProperty } from './properties';
import { addRecordVariable, recordAt } from './record-arcs';

const USUAL_FIELDS = ['size', 'kind', 'tries'];

function recordById(net: Net, id: Id): ColourDeclaration | undefined {
  return net.colours?.find((each) => each.id === id);
}

/** A record of jobs that know when they came, with a variable. */
export function addRecord(net: Net, id: Id): Net {
  const declared = addColour(net, id, 'record', 'Job', '{born: real}');
  const record = recordById(declared, id);
  return record ? addRecordVariable(declared, record) : declared;
}

function changeFields(net: Net, id: Id, change: (fields: WrittenField[]) => WrittenField[]): Net {
  const fields = outlineRecord(recordById(net, id)?.definition ?? '');
  return fields ? setProperty(net, [id], 'definition', writeRecord(change(fields))) : net;
}

/** Its name is new to the net, since a field hides a parameter in an order or a condition on tokens. */
export function addField(net: Net, id: Id): Net {
  return changeFields(net, id, (fields) => {
    const taken = new Set([
      ...fields.map(([name]) => name),
      ...bodiesOf(net)
        .flatMap(bareNames)
        .map(({ name }) => name),
    ]);
    return [...fields, [USUAL_FIELDS.find((name) => !taken.has(name)) ?? freshName('field1', taken), 'real']];
  });
}

export function setFieldType(net: Net, id: Id, field: string, type: Source): Net {
  return changeFields(net, id, (fields) => fields.map(([name, old]) => [name, name === field ? type : old]));
}

/** The values that new tokens give it go too. What reads it becomes a mistake, to be shown. */
export function removeField(net: Net, id: Id, field: string): Net {
  const others = (fields: WrittenField[]): WrittenField[] => fields.filter(([name]) => name !== field);
  const without = (text: Source): Source => {
    const terms = outlineTokens(text) ?? [];
    const isGiven = terms.some(({ fields }) => others(fields).length < fields.length);
    return isGiven ? writeTokens(terms.map((term) => ({ ...term, fields: others(term.fields) }))) : text;
  };
  return mapBodies(changeFields(net, id, others), (level, isModule) => {
    const view = withInherited(level, isModule ? net : undefined);
    const holders = new Set(level.places.flatMap((place) => (recordAt(view, place.id)?.id === id ? place.id : [])));
    return produce(level, (draft) => {
      for (const place of draft.places) if (holders.has(place.id)) place.tokens = without(place.tokens);
      for (const arc of draft.arcs) if (holders.has(arc.place)) arc.weight = without(arc.weight);
    });
  });
}
