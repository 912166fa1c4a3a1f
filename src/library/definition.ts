import type { DistributionName, Experiment, Timing } from '../net/types';

/** A number, or an expression in the `.spn` notation. */
export type Expression = number | string;

/** Arc weights by the name of the place, or as in `buffer[0]`. Those of a coloured place are multisets, such as `<x>`. */
export type BagDefinition = Record<string, Expression>;

export interface TransitionDefinition {
  from?: BagDefinition;
  /** One output bag, or several of which one is drawn by its share. */
  to?: BagDefinition | { share: Expression; bag: BagDefinition }[];
  inhibit?: BagDefinition;
  read?: BagDefinition;
  /** Places that a firing empties. */
  reset?: string[];
  when?: string;
  /** An exponential delay. It is the default, with rate 1. */
  rate?: Expression;
  /** With the other clauses of a delay, such as `memory`. */
  delay?: { distribution: DistributionName | 'exponential'; arguments: Expression[] } & Partial<
    Omit<GeneralTiming, Elsewhere>
  >;
  /** A calendar, in place of a rate or a delay. */
  every?: Expression;
  first?: Expression;
  waits?: boolean;
  /** Among turns that fall together. */
  priority?: Expression;
  speed?: Expression;
  aged?: Expression;
  /** A better token takes the server from a worse one. */
  preempts?: boolean;
  /** The transitions whose clocks a firing discards, as in `wear + other`, or a list of their names. */
  restarts?: string | string[];
  immediate?: true | { weight?: Expression; priority?: Expression };
  /** `Infinity` for as many as there is work for. */
  servers?: Expression;
}

type GeneralTiming = Extract<Timing, { kind: 'general' }>;
type Elsewhere = 'kind' | 'distribution' | 'arguments' | 'servers' | 'speed' | 'aged' | 'preempts';

/** A list in the order of the index, or an object with its colours or numbers as keys. They nest for several indices. */
export type Entries = (Expression | Entries)[] | { [key: string]: Expression | Entries };

interface TableDefinition {
  /** A class, a subclass or a range for each index, as in `Part` or `Host, 0..2`. */
  index: string;
  entries: Entries;
}

export interface NetDefinition {
  name?: string;
  description?: string;
  parameters?: Record<string, Expression>;
  tables?: Record<string, TableDefinition>;
  /** Named expressions. `arguments` is as in `h: Host, k`. */
  defines?: Record<string, Expression | { arguments?: string; expression: Expression }>;
  /** Definitions as the notation has them: `1..N` for a class, `1..2 of C` for a subclass, `C` for a variable. */
  colours?: Record<string, string>;
  subclasses?: Record<string, string>;
  /** The type of each field: `real`, `int`, `bool`, a class or a record. */
  records?: Record<string, Record<string, string>>;
  variables?: Record<string, string>;
  /** Each step is a time, and the value from then on. */
  schedules?: Record<string, { steps: [from: Expression, value: Expression][]; every?: Expression }>;
  /** Initial tokens, with or without a capacity and a domain of colours, or a record and an `order`. `row` is as in `0..N`. */
  places?: Record<
    string,
    Expression | { tokens?: Expression; capacity?: Expression; domain?: string; order?: string; row?: string }
  >;
  transitions?: Record<string, TransitionDefinition>;
  modules?: Record<string, ModuleDefinition>;
  instances?: Record<string, InstanceDefinition>;
  measures?: Record<string, string>;
  facts?: string[];
  experiments?: Experiment[];
}

/** The `parameters` of a module are those that an instance may give, with their defaults, or null for none. */
export interface ModuleDefinition extends Omit<NetDefinition, 'name' | 'modules' | 'parameters' | 'experiments'> {
  parameters?: Record<string, Expression | null>;
  /** Parameters that no instance can give. */
  locals?: Record<string, Expression>;
  ports?: NetDefinition['places'];
}

export interface InstanceDefinition {
  module: string;
  /** As in `1..N`, `Host` or `i in 1..N`. */
  row?: string;
  arguments?: Record<string, Expression>;
  /** The place of each port that is bound, such as `crews` or `buffer[i - 1]`. */
  ports?: Record<string, string>;
}
