import { claimName } from '../../../net/edit/fresh';
import { InputError } from '../../../net/errors';
import { quoteName } from '../../../net/expression/tokens';
import { remembered } from '../../../net/groups';
import type { NetBuilder } from '../../builder';
import { attribute, children, type XmlElement } from '../../xml/read';

/** One of TimeNET's types, as a record. */
export interface TokenType {
  name: string;
  /** TimeNET's type of each field. */
  fields: Map<string, string>;
  /** A number, a truth value or a text. Its only field is `VALUE`. */
  basic?: true;
  /** The field that tells in which order tokens came, once one is needed. */
  turn?: string;
}

export const VALUE = 'value';

/** With the record for a token of that type, and our type for a field. A date is a time in seconds. */
const BASIC = new Map([
  ['int', { record: 'Int', field: 'int' }],
  ['real', { record: 'Real', field: 'real' }],
  ['bool', { record: 'Bool', field: 'bool' }],
  ['DateTime', { record: 'Date', field: 'real' }],
  ['string', { record: 'String', field: undefined }],
]);

/** Collects the records, texts and variables that a net uses. Texts become the colours of one class. */
export class TokenTypes {
  private readonly written: Map<string | undefined, XmlElement>;
  private readonly types = new Map<string, TokenType>();
  private readonly texts = new Map<string, string>();
  private readonly variables = new Map<string, { name: string; type: TokenType }>();

  /** `names` are those that are taken. */
  constructor(
    root: XmlElement,
    private readonly names: Set<string>,
  ) {
    this.written = new Map(children(root, 'recordTokentype').map((each) => [attribute(each, 'name'), each]));
  }

  named(name: string): TokenType {
    const known = this.types.get(name);
    if (known) return known;
    const [basic, element] = [BASIC.get(name), this.written.get(name)];
    if (!basic && !element) throw new InputError(`there is no token type ${quoteName(name)}`);
    const type: TokenType = { name: claimName(basic?.record ?? name, this.names), fields: new Map() };
    this.types.set(name, type);
    if (basic) Object.assign(type, { basic: true, fields: new Map([[VALUE, name]]) });
    for (const field of children(element, 'attribute')) {
      const holds = attribute(field, 'dataType') ?? 'int';
      type.fields.set(attribute(field, 'name') ?? '', holds);
      this.recordIn(holds);
    }
    return type;
  }

  /** The record that a field of this type holds, if it holds one. */
  recordIn(fieldType: string): TokenType | undefined {
    return BASIC.has(fieldType) ? undefined : this.named(fieldType);
  }

  /** The colour that stands for a text. */
  colourOf(text: string): string {
    if (text !== '') this.colourOf('');
    return remembered(this.texts, text, () => claimName(text || 'empty', this.names));
  }

  /** TimeNET's variables belong to a transition, and ours to the net, so a name gets a number for each further type. */
  variable(wanted: string, type: TokenType, nth: number): string {
    const declare = (): { name: string; type: TokenType } => ({ name: claimName(wanted, this.names), type });
    return remembered(this.variables, JSON.stringify([wanted, type.name, nth]), declare).name;
  }

  declareIn(builder: NetBuilder): void {
    const types = [...this.types.values()];
    const textClass = claimName('Text', this.names);
    if (this.texts.size > 0 || types.some(({ fields }) => [...fields.values()].includes('string'))) {
      this.colourOf('');
      const definition = `{${[...this.texts.values()].map(quoteName).join(', ')}}`;
      builder.colour({ kind: 'class', name: textClass, definition });
    }
    for (const { name, fields, turn } of types) {
      const spelt = [...fields].map(([field, holds]) => {
        const ours = this.recordIn(holds)?.name ?? BASIC.get(holds)?.field ?? textClass;
        return `${quoteName(field)}: ${quoteName(ours)}`;
      });
      builder.colour({
        kind: 'record',
        name,
        definition: `{${[...spelt, ...(turn ? [`${turn}: int`] : [])].join(', ')}}`,
      });
    }
    for (const { name, type } of this.variables.values())
      builder.colour({ kind: 'variable', name, definition: quoteName(type.name) });
  }
}
