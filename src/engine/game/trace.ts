import { MethodError } from '../../net/errors';
import { formatCount, formatNumber } from '../../net/numbers';
import { listOf } from '../../net/words';
import { valueAt } from '../model/dates';
import { NO_TRANSITION } from '../simulation/run';
import type { TokenGame } from './game';
import { namedToken, type NamedToken } from './tokens';

const MAX_CELLS = 10_000_000;
const TOKENS_LISTED = 6;

/** One line of a trace. Step 0 is the initial marking. It has no transition, and nor has a date at which nothing fired. */
export interface TraceRow {
  step: number;
  time: number;
  transition: string | null;
  /** From 1, where the transition has several output bags. */
  bag: number | null;
  outOfTurn: boolean;
  /** The schedules that have changed since the line before, with their new values. */
  stepped?: Record<string, number>;
  /** The transitions whose turns were skipped since then. */
  skipped?: string[];
  /** The tokens with data that it took or read, and those that it put. */
  taken?: NamedToken[];
  put?: NamedToken[];
  tokens: number[];
}

export function traceRows(game: TokenGame, from = 0, to = game.steps.length): TraceRow[] {
  const { places, transitions, schedules = [] } = game.model;
  if ((to - from) * places.length > MAX_CELLS) {
    const fitting = formatCount(Math.floor(MAX_CELLS / places.length));
    throw new MethodError(`a trace of this net can be written out for ${fitting} steps; play fewer`);
  }
  return Array.from(game.markings(from, to), ({ step, time, marking }) => {
    const firing = step === 0 ? undefined : game.steps[step - 1];
    const transition = firing?.transition === NO_TRANSITION ? undefined : firing && transitions[firing.transition];
    const stepped = schedules.filter((each) => firing && valueAt(each, time) !== valueAt(each, game.timeOf(step - 1)));
    return {
      step,
      time,
      transition: transition?.name ?? null,
      bag: firing && transition && transition.bags.length > 1 ? firing.bag + 1 : null,
      outOfTurn: firing?.outOfTurn ?? false,
      ...(stepped.length > 0 && {
        stepped: Object.fromEntries(stepped.map((each) => [each.name, valueAt(each, time)])),
      }),
      ...(firing?.skipped && { skipped: firing.skipped.map((t) => transitions[t].name) }),
      ...(firing?.taken && { taken: firing.taken.map((token) => namedToken(game.model, token)) }),
      ...(firing?.put && { put: firing.put.map((token) => namedToken(game.model, token)) }),
      tokens: Array.from(marking),
    };
  });
}

/** The whole trace under a heading, with a column for each place and each schedule, and one for skipped turns. */
export function traceTable(game: TokenGame): (string | number | null)[][] {
  const { places, transitions, schedules = [] } = game.model;
  const skips = transitions.some(({ calendar }) => calendar);
  const names = [...places.map(({ name }) => `#${name}`), ...schedules.map(({ name }) => name)];
  return [
    ['step', 'time', 'transition', 'bag', ...names, ...(skips ? ['skipped'] : [])],
    ...traceRows(game).map(({ step, time, transition, bag, tokens, skipped = [] }) => [
      ...[step, time, transition, bag, ...tokens],
      ...schedules.map((schedule) => valueAt(schedule, time)),
      ...(skips ? [skipped.join('; ')] : []),
    ]),
  ];
}

function numbersOf(tokens: NamedToken[]): string {
  const listed = tokens.slice(0, TOKENS_LISTED).map(({ id }) => id);
  return [...listed, ...(tokens.length > listed.length ? ['…'] : [])].join(', ');
}

/** `split(4) → 7, 8` took token 4, and made two new ones. */
export function describeStep({ step, transition, bag, stepped = {}, skipped, taken = [], put = [] }: TraceRow): string {
  const old = new Set(taken.map(({ id }) => id));
  const [took, made] = [numbersOf(taken), numbersOf(put.filter(({ id }) => !old.has(id)))];
  const details = `${took && `(${took})`}${bag === null ? '' : ` (bag ${bag})`}${made && ` → ${made}`}`;
  const events = [
    ...Object.entries(stepped).map(([name, value]) => `${name} = ${formatNumber(value)}`),
    ...(skipped ? [`${listOf(skipped)} skipped`] : []),
    ...(transition === null ? [] : [transition + details]),
  ];
  return step === 0 ? 'start' : events.join(', ') || 'a date';
}
