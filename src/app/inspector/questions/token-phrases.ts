import { coloursOf, spellColour } from '../../../net/colours/classes';
import { freeName } from '../../../net/edit/definitions';
import { bindingArcs, recordAt, TIME_OF_BIRTH, variablesOn } from '../../../net/edit/record-arcs';
import { asOperand } from '../../../net/edit/timing';
import { InputError } from '../../../net/errors';
import { quoteName } from '../../../net/expression/tokens';
import type { ScalarType, Slot } from '../../../net/records/types';
import type { Id, Net, Source } from '../../../net/types';
import { scopeOf } from '../../expression/check';
import { recordOf } from '../../expression/record-completion';
import type { TokenAnswers } from './answers';

const MOST_CLASSES = 24;

/** As a place's condition names them, or after each variable of a transition. */
export function fieldsAt(net: Net, node: Id): Slot[] {
  const slotsIn = (place: Id): Slot[] => {
    const record = recordAt(net, place);
    return (record && recordOf(net, quoteName(record.name))?.slots) ?? [];
  };
  const bound = bindingArcs(net, node).flatMap((arc) =>
    variablesOn([arc]).flatMap((variable) =>
      slotsIn(arc.place).map(({ name, type }) => ({ name: `${quoteName(variable)}.${name}`, type })),
    ),
  );
  return [...slotsIn(node), ...bound];
}

/** The values of a field that has few. */
export function valuesOf(type: ScalarType): Source[] | undefined {
  if (type.kind === 'bool') return ['true', 'false'];
  if (type.kind !== 'colour' || type.set.size > MOST_CLASSES) return undefined;
  return Array.from(coloursOf(type.set), (colour) => spellColour(type.set.of, colour));
}

/** The answers about the fields of some places' or transitions' tokens. A getter throws an InputError if they will not do. */
export class TokenPhrases {
  /** Those that all the nodes have. */
  readonly fields: Slot[];

  constructor(
    private readonly net: Net,
    private readonly nodes: { id: Id; level: Net; name: Source }[],
    private readonly answers: TokenAnswers,
  ) {
    const [first = [], ...others] = nodes.map(({ id, level }) => fieldsAt(level, id));
    this.fields = first.filter(({ name }) => others.every((slots) => slots.some((slot) => slot.name === name)));
  }

  get numbers(): string[] {
    return this.fields.filter(({ type }) => type.kind === 'real' || type.kind === 'int').map(({ name }) => name);
  }

  /** The field that is asked about: as chosen, or else the first whose name fits. */
  chosen(wanted: 'time' | 'amount'): string | undefined {
    const { numbers } = this;
    const isTime = (name: string): boolean => TIME_OF_BIRTH.test(name.slice(name.lastIndexOf('.') + 1));
    const usual = numbers.find((name) => isTime(name) === (wanted === 'time')) ?? numbers.at(0);
    return numbers.includes(this.answers.field) ? this.answers.field : usual;
  }

  field(wanted: 'time' | 'amount'): Source {
    this.requireFields();
    const field = this.chosen(wanted);
    if (field === undefined) throw new InputError('these tokens have no field that is a number');
    return field;
  }

  /** The field that narrows the tokens down, if one does. */
  get tested(): Slot | undefined {
    return this.fields.find(({ name }) => name === this.answers.tested);
  }

  /** What that field is compared with: one value, or each of its own, for a measure apiece. */
  get values(): Source[] {
    const { tested, answers } = this;
    const own = tested && valuesOf(tested.type);
    if (!own) return [answers.value];
    return own.includes(answers.value) ? [answers.value] : own;
  }

  /** Empty for all tokens. `lead` goes before the field. */
  condition(lead = ''): Source {
    this.requireFields();
    const { tested, answers } = this;
    if (!tested) return '';
    if (valuesOf(tested.type)) return `${lead}${tested.name} = ${this.values[0]}`;
    if (answers.value.trim() === '') throw new InputError(`say what ${tested.name} is compared with`);
    return `${lead}${tested.name} ${answers.relation} ${asOperand(answers.value)}`;
  }

  /** The end of a term that is read at the firings. */
  get atFirings(): Source {
    const condition = this.condition();
    return ` AT ${this.nodes.map(({ name }) => name).join(' + ')}${condition && ` IF ${condition}`}`;
  }

  /** Each node with its condition, such as `q[kind = gold]`. */
  get narrowed(): Source[] {
    const condition = this.condition();
    return this.nodes.map(({ name }) => `${name}${condition && `[${condition}]`}`);
  }

  /** The sum of the field over the tokens of the places. */
  get total(): Source {
    let token = 't';
    while (freeName(this.net, token) !== token || scopeOf(this.net).palette.isColourName(token)) token += '_';
    const [value, condition] = [`${token}.${this.field('amount')}`, this.condition(`${token}.`)];
    const body = condition ? `if(${condition}, ${value}, 0)` : value;
    return this.nodes.map(({ name }) => `sum(${token} in ${name}: ${body})`).join(' + ');
  }

  private requireFields(): void {
    const bare = this.nodes.find(({ id, level }) => fieldsAt(level, id).length === 0);
    if (bare) {
      const lack = bare.level.places.some(({ id }) => id === bare.id) ? 'holds no' : 'has no variable for';
      throw new InputError(`${bare.name} ${lack} tokens with data`);
    }
    if (this.fields.length === 0)
      throw new InputError('these have no field in common: transitions must take their tokens by the same variable');
  }
}
