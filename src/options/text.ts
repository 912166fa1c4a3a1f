import { InputError, optionName } from '../net/errors';
import { formatNumber, formatPercent } from '../net/numbers';
import { unknownKey } from '../net/unknown-keys';
import type { Option, Options, Values } from './schema';

// Options as they are typed: after a flag, in a field, or in a saved experiment.

export type Texts = Partial<Record<string, string | string[]>>;

/** The value of one option's text, or what is wrong with the text. */
export function parseOption(
  { type }: Option,
  typed: string | string[],
  name: string,
): { value?: unknown; fault?: string } {
  const texts = [typed].flat();
  const parsed = texts.map((each) => (type.parse ? type.parse(each) : each));
  const value = type.read(type.repeatable ? parsed : parsed.at(-1), name);
  if (value !== undefined) return { value };
  const commas = parsed.some(Number.isNaN) && texts.some((each) => each.includes(','));
  return { fault: `must be ${type.demand}${commas ? ', written without commas' : ''}` };
}

export function parseOptions(options: Options, texts: Texts): Values {
  const values: Values = {};
  for (const [key, typed] of Object.entries(texts)) {
    if (typed === undefined) continue;
    if (!Object.hasOwn(options, key)) throw new InputError(unknownKey(key, Object.keys(options)));
    const name = optionName(key);
    const { value, fault } = parseOption(options[key], typed, name);
    if (fault) {
      const message = `${name} ${fault}, but is ${[typed].flat().slice(0, 5).join(' ') || 'empty'}`;
      throw new InputError({ code: 'bad-option', field: key, message });
    }
    values[key] = value;
  }
  return values;
}

/** What an option is when it is left out. */
export function defaultText({ type, otherwise, default: value }: Option): string | undefined {
  if (otherwise !== undefined || value === undefined) return otherwise;
  if (type.kind === 'toggle') return value ? 'on' : 'off';
  return [value as string | number]
    .flat()
    .map((each) => (typeof each === 'number' && each >= 1e7 ? each.toExponential().replace('+', '') : each))
    .join(', ');
}

/** Each option that is not at its default, as in `seed 7` or `no control variates`. */
export function describeOptions(options: Options, values: object): string[] {
  return Object.entries(options).flatMap(([key, { type, label, noun = label.toLowerCase(), default: usual }]) => {
    const value = (values as Values)[key] as boolean | number | string | string[] | undefined;
    if (value === undefined || value === (usual ?? false)) return [];
    if (typeof value === 'boolean') return value ? noun : `no ${noun}`;
    if (typeof value !== 'number') return `${noun} ${[value].flat().join('; ')}`;
    return `${noun} ${type.kind === 'share' ? formatPercent(value, 12) : formatNumber(value, 15)}`;
  });
}
