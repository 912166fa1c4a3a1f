import { messageOf, unlessInvalid } from '../net/errors';
import { checkTogether, unmet } from './check';
import { withDefaults, type Options, type Schema, type Values } from './schema';
import { parseOption, type Texts } from './text';

/** A form as it stands. */
export interface Form<Given = Values> {
  options: Options;
  texts: Texts;
  /** The options that apply. Only these are shown and passed on. */
  applying: string[];
  values: Given;
  /** The values with their defaults. */
  settled: Values;
  /** What is wrong with each field. */
  faults: Partial<Record<string, string>>;
  /** What is wrong with the fields together. */
  clash?: string;
  isSound: boolean;
}

/** Reads what was typed. `fixed` are the values that the panel gives by other means than fields. */
export function readForm<Given = Values>(schema: Schema, texts: Texts, fixed: Values = {}): Form<Given> {
  const { options } = schema;
  const values: Values = {};
  const faults: Form['faults'] = {};
  for (const [key, option] of Object.entries(options)) {
    const typed = [texts[key] ?? []]
      .flat()
      .map((each) => each.trim())
      .filter(Boolean);
    if (typed.length === 0 && option.required && option.page !== 'own') faults[key] = `must be ${option.type.demand}`;
    if (typed.length === 0) continue;
    const { value, fault } = parseOption(option, typed, key);
    if (fault) faults[key] = fault;
    // A field with a mistake still counts as filled, so that the others do not come and go while it is typed.
    values[key] = value ?? NaN;
  }
  Object.assign(values, fixed);
  for (const key of Object.keys(fixed)) delete faults[key];

  let settled = withDefaults(options, values);
  const applies = (key: string, value?: unknown): boolean =>
    !unmet(options[key], value, settled) && (options[key].matters ?? []).every(({ holds }) => holds(settled));
  // Leaving one out may end the reason for another.
  for (let idle; (idle = Object.keys(values).find((key) => !(key in fixed) && !applies(key, values[key])));) {
    // A choice that is not on offer gives way to the default, and not to what the other texts would imply.
    if (values[idle] !== options[idle].default && applies(idle)) values[idle] = options[idle].default;
    else delete values[idle];
    delete faults[idle];
    settled = withDefaults(options, values);
  }
  const clash =
    Object.keys(faults).length > 0 ? undefined : unlessInvalid(() => void checkTogether(schema, values), messageOf);
  const applying = Object.keys(options).filter((key) => !(key in fixed) && applies(key));
  const isSound = clash === undefined && Object.keys(faults).length === 0;
  return { options, texts, applying, values: values as Given, settled, faults, clash, isSound };
}
