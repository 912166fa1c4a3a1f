import { produce } from 'immer';
import { parseClass } from '../colours/parse';
import { referencesOf } from '../colours/references';
import { Declarations } from '../declarations';
import { bareNames, bodiesOf, byId, declarationsIn } from '../elements';
import { unlessInvalid } from '../errors';
import type { Quantity } from '../quantities';
import { fieldsOf } from '../fields';
import { withoutFields } from '../records/declared';
import type { Id, Net, Source } from '../types';
import { setProperty } from './properties';
import { withKeyedTables } from './tables';
import { respell } from './usages';

/**
 * Sets the text of a colour declaration. If all that changes is the name of one colour, its uses follow, the keys of
 * tables among them. They are left alone where another class has that colour too, or the new name is in use. If
 * colours change places, the entries of tables go with them.
 */
export function setColourDefinition(net: Net, id: Id, definition: Source): Net {
  const [before, after] = [byId(net.colours ?? []).get(id)?.definition ?? '', definition].map(namesIn);
  const changed = before.flatMap((name, at) => (name === after[at] ? [] : at));
  const edited = setProperty(net, [id], 'definition', definition);
  if (changed.some((at) => after.includes(before[at])) && new Set(after).size === after.length)
    return setProperty(withKeyedTables(net, edited), [id], 'definition', definition);
  if (before.length !== after.length || changed.length !== 1) return edited;
  const [old, name] = [before[changed[0]], after[changed[0]]];
  const isTaken = new Declarations(net).palette.isColourName(name) || bareNames(net).some((each) => each.name === name);
  if (isTaken || new Declarations(edited).palette.isColourName(old)) return edited;
  const renamed = (quantity: Quantity, source: Source, signature?: Source, domain?: Source): Source =>
    withoutFields(net, referencesOf(quantity, source, signature), quantity === 'order' ? domain : undefined)
      .filter((each) => each.kind === 'name' && each.name === old && !each.bound?.includes(name))
      .reduceRight((text, each) => respell(text, each, name), source);
  const seesIt = (level: Net): boolean => !bareNames(declarationsIn(level)).some((each) => each.name === old);
  return produce(edited, (draft) => {
    for (const { quantity, source, signature, domain, write } of bodiesOf(draft).flatMap((level) =>
      seesIt(level) ? [...fieldsOf(level)] : [],
    ))
      if (quantity !== 'density' || old !== 'x') write(renamed(quantity, source, signature, domain));
    for (const each of draft.experiments?.flatMap(({ vary }) => vary) ?? [])
      each.name = renamed('parameter', each.name);
  });
}

function namesIn(definition: Source): string[] {
  const syntax = unlessInvalid(() => parseClass(definition));
  return syntax && 'names' in syntax ? syntax.names.map(({ name }) => name) : [];
}
