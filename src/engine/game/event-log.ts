import { InputError } from '../../net/errors';
import { bindingLabel, familyOf } from '../../net/unfolding/folding';
import { listOf } from '../../net/words';
import type { PlayOptions, TimeUnit } from '../../options/play';
import { NO_TRANSITION } from '../simulation/run';
import type { TokenGame } from './game';
import type { Step } from './step';
import { fieldNames, namedToken, recordPlaces, tokensMoved, type FieldValue, type NamedToken } from './tokens';

type Row = (FieldValue | null)[];

const MILLISECONDS: Record<TimeUnit, number> = {
  milliseconds: 1,
  seconds: 1e3,
  minutes: 6e4,
  hours: 36e5,
  days: 864e5,
};
const END_OF_CALENDAR = Date.UTC(10_000, 0);

/** Process-mining tools want a date, so time 0 is the start of 1970. */
function timestamp(time: number, unit: TimeUnit): string | null {
  const since = Math.round(time * MILLISECONDS[unit]);
  return since < END_OF_CALENDAR ? new Date(since).toISOString() : null;
}

/** The cases that take part in a step, each with the fields of its token as the step leaves them. */
function casesIn(game: TokenGame, step: Step, field: string | undefined): Map<FieldValue, NamedToken['fields']> {
  const cases = new Map<FieldValue, NamedToken['fields']>();
  for (const token of tokensMoved(step).toReversed()) {
    const { fields } = namedToken(game.model, token);
    if (field !== undefined && !Object.hasOwn(fields, field)) continue;
    const name = field === undefined ? game.caseOf(token.id) : fields[field];
    cases.set(name, { ...cases.get(name), ...fields });
  }
  return new Map([...cases].toReversed());
}

/**
 * The trace under a heading, as process-mining tools read it: a row for each firing and each case that takes part in
 * it. A game without records is one case.
 */
export function eventLog(game: TokenGame, options: Pick<PlayOptions, 'case' | 'timeUnit'>): Row[] {
  const { model, steps } = game;
  const families = model.folding?.transitions;
  const isColoured = families?.some(({ positions }) => positions.length > 0) ?? false;
  const heading = ['case', 'activity', 'time', 'timestamp', ...(isColoured ? ['binding'] : [])];
  const names = fieldNames(model);
  if (options.case !== undefined && !names.includes(options.case)) {
    const known =
      names.length > 0 ? `there ${names.length > 1 ? 'are' : 'is'} ${listOf(names)}` : 'the net has no records';
    throw new InputError({ field: 'case', message: `no token has a field ${options.case}; ${known}` });
  }
  const whole = recordPlaces(model).length === 0 ? new Map([[1, {}]]) : undefined;
  const events = steps.flatMap((step): Row[] => {
    const { transition, time } = step;
    if (transition === NO_TRANSITION) return [];
    const family = families && familyOf(families, transition);
    const event = [
      family?.name ?? model.transitions[transition].name,
      time,
      timestamp(time, options.timeUnit ?? 'seconds'),
      ...(family && isColoured ? [bindingLabel(family, transition - family.first)] : []),
    ];
    return Array.from(
      whole ?? casesIn(game, step, options.case),
      ([name, fields]: [FieldValue, NamedToken['fields']]) => [
        name,
        ...event,
        ...names.map((field) => (Object.hasOwn(fields, field) ? fields[field] : null)),
      ],
    );
  });
  return [
    [...heading, ...names.map((name) => (heading.includes(name.toLowerCase()) ? `field ${name}` : name))],
    ...events,
  ];
}
