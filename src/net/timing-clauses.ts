import type { Quantity } from './quantities';
import type { Timing } from './types';

type Kind = Timing['kind'];
type KeysOf<Union> = Union extends unknown ? keyof Union : never;

/** A key of a timing, which is also its keyword in `.spn`. */
export type TimingClause = Exclude<KeysOf<Timing>, 'kind' | 'distribution' | 'arguments'>;

/** Its value is an expression of a quantity, or one of some words, each given with its meaning. A flag is `yes` or absent. */
type Clause = {
  /** The kinds of timing that have it. */
  kinds: Kind[];
  label: string;
  hint: string;
  /** The value when none is given. A clause without one is then absent. */
  standard?: string;
} & ({ quantity: Quantity } | { words: Record<string, string> } | { flag: true });

/** The reader and writer of `.spn`, completion, the inspector and the edits all follow this table, in its order. */
export const TIMING_CLAUSES: Record<TimingClause, Clause> = {
  rate: {
    kinds: ['exponential'],
    label: 'Rate',
    hint: '1 / mean delay. It may use #place.',
    standard: '1',
    quantity: 'rate',
  },
  every: {
    kinds: ['calendar'],
    label: 'Every',
    hint: 'The time from one turn to the next.',
    standard: '1',
    quantity: 'period',
  },
  first: {
    kinds: ['calendar'],
    label: 'First',
    hint: 'The time of the first turn. By default, one period.',
    quantity: 'date',
  },
  waits: { kinds: ['calendar'], label: 'Waits', hint: 'One missed turn is kept until it can fire.', flag: true },
  weight: {
    kinds: ['immediate'],
    label: 'Weight',
    hint: 'Its odds against its rivals.',
    standard: '1',
    quantity: 'rate',
  },
  priority: {
    kinds: ['immediate', 'calendar'],
    label: 'Priority',
    hint: 'The highest priority fires first.',
    standard: '1',
    quantity: 'priority',
  },
  servers: {
    kinds: ['exponential', 'general'],
    label: 'Servers',
    hint: 'Firings under way at once, or inf.',
    standard: '1',
    quantity: 'servers',
  },
  memory: {
    kinds: ['general'],
    label: 'Memory',
    hint: 'What an interrupted delay does.',
    standard: 'enabling',
    words: {
      enabling: 'An interrupted delay is lost.',
      age: 'An interrupted delay goes on where it stopped.',
      resample: 'The delay is drawn anew after every firing in the net.',
    },
  },
  drops: {
    kinds: ['general'],
    label: 'Drops',
    hint: 'Of several clocks, the oldest goes when a token is taken, and the newest when the servers fall.',
    words: {
      oldest: 'When fewer servers are busy, the oldest clock goes.',
      newest: 'When fewer servers are busy, the newest clock goes.',
      random: 'When fewer servers are busy, each clock is as likely to go.',
    },
  },
  speed: {
    kinds: ['exponential', 'general'],
    label: 'Speed',
    hint: 'How fast its clocks run. At 0 they stand still.',
    quantity: 'rate',
  },
  aged: {
    kinds: ['exponential', 'general'],
    label: 'Aged',
    hint: 'How long each new clock has run already. It may use now.',
    quantity: 'age',
  },
  preempts: {
    kinds: ['exponential', 'general'],
    label: 'Preempts',
    hint: 'A better token takes the server from a worse one.',
    flag: true,
  },
};

export const CLAUSE_NAMES = Object.keys(TIMING_CLAUSES) as TimingClause[];

/** A turn has the priority 0 of any timed transition, unless it is given another. */
const TURN_PRIORITY: Clause = {
  ...TIMING_CLAUSES.priority,
  hint: 'Of turns that fall together, the highest comes first.',
  standard: '0',
  quantity: 'rank',
};

/** The clause as this kind of timing has it. */
export function clauseIn(kind: Kind, name: TimingClause): Clause {
  return kind === 'calendar' && name === 'priority' ? TURN_PRIORITY : TIMING_CLAUSES[name];
}

export type ClauseValues = Partial<Record<TimingClause, string>>;

/** What a timing has beside its clauses. */
type Core<Each = Timing> = Each extends unknown ? Omit<Each, TimingClause> : never;

export function clausesOf(kind: Kind): TimingClause[] {
  return CLAUSE_NAMES.filter((name) => TIMING_CLAUSES[name].kinds.includes(kind));
}

/** The timing with those of the values that its kind has, and the standard ones for the rest. */
export function timingOf(core: Core, values: ClauseValues = {}): Timing {
  const entries = clausesOf(core.kind).map((name) => [name, values[name] ?? clauseIn(core.kind, name).standard]);
  return { ...core, ...Object.fromEntries(entries.filter(([, value]) => value !== undefined)) } as Timing;
}
