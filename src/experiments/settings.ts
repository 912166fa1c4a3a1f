import type { Net } from '../net/types';
import type { Assignment, PointOptions } from './types';
import { checkTogether, readValues } from '../options/check';
import { POINT_SCHEMAS, pointOptions, type Run } from '../options/experiments';
import { flagOf, optionsWhere, type Option } from '../options/schema';

// A sweep may vary the settings of the method beside the parameters of the net.

export interface Setting {
  key: string;
  noun: string;
  /** Some values to start from. */
  sample: string;
  takesWords: boolean;
}

function settingOf(key: string, { type, label, noun = label.toLowerCase(), sample }: Option): [string, Setting] {
  const values = sample ?? (type.choices ? Object.keys(type.choices).join(',') : '1..10');
  const takesWords = type.kind === 'choice' || type.kind === 'toggle';
  return [`run.${flagOf(key).slice(2)}`, { key, noun, sample: values, takesWords }];
}

/** By name, such as `run.rel-error`: every option of the method that is a number or a choice. */
export function settingsOf(run: Run): Map<string, Setting> {
  const { options } = POINT_SCHEMAS[run];
  const all = 'tolerance' in options ? { ...options, agreement: { ...options.tolerance, noun: 'agreement' } } : options;
  const varied = optionsWhere(all, ({ type }) => ['number', 'share', 'choice', 'toggle'].includes(type.kind));
  return new Map(Object.entries(varied).map(([key, option]) => settingOf(key, option)));
}

export const SETTINGS = new Map((Object.keys(POINT_SCHEMAS) as Run[]).flatMap((run) => [...settingsOf(run)]));

export function labelOf(name: string): string {
  return SETTINGS.get(name)?.noun ?? name;
}

/** A point's options as its job takes them, and warnings about them. Throws an InputError if it could not run. */
export function checkRun(run: Run, given: PointOptions): { options: PointOptions; warnings: Record<string, string> } {
  const options = readValues(pointOptions({ run }, Object.keys(given)), { ...given });
  return { options, warnings: checkTogether(POINT_SCHEMAS[run], options) };
}

/** Parts a point's values into those of parameters and the options that the method gets. */
export function applySettings(
  { parameters }: Net,
  set: Assignment,
  given: PointOptions,
): { values: Assignment; options: PointOptions } {
  const isSetting = (name: string): boolean => SETTINGS.has(name) && !parameters.some((each) => each.name === name);
  const entries = Object.entries(set);
  const varied = entries.filter(([name]) => isSetting(name)).map(([name, value]) => [SETTINGS.get(name)?.key, value]);
  const { agreement, ...options } = { ...given, ...Object.fromEntries(varied) } as PointOptions & {
    agreement?: number;
  };
  // The vector statistic is a sum of squares, so this puts its tolerance on the scale of the others.
  if (agreement !== undefined) {
    options.tolerance = options.stop === 'vector' ? Number((agreement * agreement).toPrecision(15)) : agreement;
  }
  return { values: Object.fromEntries(entries.filter(([name]) => !isSetting(name))), options };
}
