import { Plus, X } from 'lucide-react';
import { useId, useState, type ReactNode } from 'react';
import { setProperty } from '../../../net/edit/properties';
import { newToken } from '../../../net/edit/record-arcs';
import { quoteName } from '../../../net/expression/tokens';
import {
  outlineRecord,
  outlineTokens,
  writeTokens,
  type WrittenField,
  type WrittenToken,
} from '../../../net/records/outline';
import { defaultOf, spellValue } from '../../../net/records/types';
import type { ColourDeclaration, Id, Net, Source } from '../../../net/types';
import { ExpressionField } from '../../expression/ExpressionField';
import { recordOf } from '../../expression/record-completion';
import { edit } from '../../store/editor';
import { Button, IconButton } from '../../ui/Button';
import { SelectField } from '../../ui/Field';
import './records.css';

/** No variable has this name. */
const NEW = '';

/** With an open bracket in a value, a text no longer tells where that ends. By this, undo and a later visit get its form back. */
const unfinished = new Map<Source, WrittenToken[]>();

interface TokenFormProps {
  net: Net;
  record: ColourDeclaration;
  /** A place, for its initial tokens, or an output arc. */
  element: Id;
  text: Source;
  /** Those that can be passed on. Absent for initial tokens. */
  variables?: string[];
  /** Names the index, in a row of places. */
  signature?: Source;
}

/** The tokens that are put into a place, with a field for each of theirs. */
export default function TokenForm(props: TokenFormProps): ReactNode {
  const { record, element, text, variables } = props;
  const gesture = useId();
  // It keeps the spaces that are being typed, which the text has not.
  const [draft, setDraft] = useState<{ text: Source; terms: WrittenToken[] }>();
  const terms = draft?.text === text ? draft.terms : (outlineTokens(text) ?? unfinished.get(text));
  if (!terms) return <p className="hint">These tokens can be edited only as text, as they are written now.</p>;
  const write = (next: WrittenToken[], typedIn?: string): void => {
    const written = writeTokens(next.map(tidied));
    const change = (net: Net): Net => setProperty(net, [element], variables ? 'weight' : 'tokens', written);
    edit('Change a token', change, { gesture: typedIn && gesture + typedIn });
    if (!outlineTokens(written)) unfinished.set(written, next);
    setDraft({ text: written, terms: next });
  };
  const named = terms.map((term) => (term.name === undefined ? { ...term, name: record.name, isNew: true } : term));
  return (
    <>
      {named.map((term, at) => (
        <TermFields
          key={at}
          {...props}
          term={term}
          label={named.length > 1 ? `Token ${at + 1}` : 'Token'}
          change={(changed, typedIn) => write(named.with(at, changed), typedIn && `${at} ${typedIn}`)}
          remove={named.length > 1 || !variables ? () => write(named.toSpliced(at, 1)) : undefined}
        />
      ))}
      <Button className="small" look="quiet" icon={Plus} onClick={() => write([...named, firstToken(props)])}>
        {named.length > 0 ? 'Add another token' : 'Add a token'}
      </Button>
    </>
  );
}

function firstToken({ record, variables }: TokenFormProps): WrittenToken {
  return variables ? newToken(record) : { ...newToken(record), fields: [] };
}

function tidied({ count, fields, ...term }: WrittenToken): WrittenToken {
  const trimmed = fields.map(([name, text]): WrittenField => [name, text.trim()]);
  return { ...term, count: count.trim(), fields: trimmed.filter(([, text]) => text !== '') };
}

interface TermProps extends TokenFormProps {
  term: WrittenToken;
  label: string;
  /** Keystrokes that name the same field are one undo step. */
  change: (term: WrittenToken, typedIn?: string) => void;
  remove?: () => void;
}

function TermFields({ net, record, variables, signature, term, label, change, remove }: TermProps): ReactNode {
  const { count, name = '', isNew } = term;
  const quantity = variables ? 'multiplicity' : 'tokens';
  const domain = quoteName(record.name);
  const given = new Map(term.fields);
  const types = new Map(outlineRecord(record.definition));
  // A field that the record lacks is shown too, so that it can be emptied.
  const fields = [...new Set([...types.keys(), ...given.keys()])];
  const set = (field: string, text: Source): void => {
    const values = new Map(given).set(field, text);
    change(
      { ...term, fields: fields.flatMap((each) => (values.has(each) ? [[each, values.get(each) ?? '']] : [])) },
      field,
    );
  };
  const choose = (chosen: string): void =>
    change(chosen === NEW ? { ...newToken(record), count } : { count, name: chosen, isNew: false, fields: [] });
  const passed = [...new Set([...(variables ?? []), ...(isNew ? [] : [name])])];
  const around = (field: string): [string, string] =>
    isNew ? [`<${domain}(${quoteName(field)}: `, ')>'] : [`<${quoteName(name)} with ${quoteName(field)}: (`, ')>'];
  return (
    <div className="bag stack token-form" role="group" aria-label={label}>
      <div className="token-head">
        {passed.length > 0 && (
          <SelectField
            label="Puts"
            value={isNew ? NEW : name}
            options={{
              [NEW]: `A new ${record.name}`,
              ...Object.fromEntries(passed.map((each) => [each, `${each}, passed on`])),
            }}
            onChange={choose}
          />
        )}
        <ExpressionField
          label="How many"
          quantity={quantity}
          signature={signature}
          value={count}
          placeholder="1"
          onChange={(text) => change({ ...term, count: text }, ' ')}
        />
        {remove && <IconButton icon={X} label={`Delete ${label.toLowerCase()}`} onClick={remove} />}
      </div>
      {fields.map((field) => (
        <ExpressionField
          key={field}
          label={`${field}: ${types.get(field) ?? '?'}`}
          quantity={quantity}
          domain={domain}
          signature={signature}
          around={around(field)}
          value={given.get(field) ?? ''}
          placeholder={isNew ? standardValue(net, domain, field) : 'unchanged'}
          onChange={(text) => set(field, text)}
        />
      ))}
    </div>
  );
}

function standardValue(net: Net, domain: Source, field: string): string | undefined {
  const type = recordOf(net, domain)?.fields.find(({ name }) => name === field)?.type;
  if (type?.kind === 'record') return `${quoteName(type.name)}()`;
  return type && spellValue(type, defaultOf(type));
}
