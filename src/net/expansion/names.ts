import type { Palette } from '../colours/palette';
import type { Span } from '../errors';
import type { Reference, Syntax } from '../expression/syntax';
import type { PathStep } from '../instances';
import type { Records } from '../records/records';
import type { RecordType } from '../records/types';
import type { Instance, Module, Net } from '../types';
import type { Sized } from './budget';
import type { Domain, Table } from './table';

/** A define that has no mistake of its own. */
export interface Macro {
  /** One without a set or a record is a number. */
  arguments: { name: string; set?: Domain; record?: RecordType }[];
  body: Syntax;
  /** Its names, with those of the defines that it uses. A chain that doubles them at each step is refused unseen. */
  size: number;
}

/** The declarations of a net or of an instance, as far as the expansion needs them. */
export interface Names {
  net: Net;
  palette: Palette;
  records: Records;
  /** Of an instance: the net's. */
  outer?: Names;
  members: MemberNames;
  /** Whether the bare name is its own, and so hides the net's. */
  declares: (name: string) => boolean;
  /** The parameter, schedule or named colour with its meaning, so that it can be read anywhere. */
  settled: (use: Reference) => Reference | undefined;
  /** Undefined if the name is no define. Throws for one with a mistake, or with other arguments. */
  macro: (use: Reference) => Macro | undefined;
  /** Throws unless the name is a table with so many indices. */
  table: (use: Reference) => Table;
  isParameter: (name: string) => boolean;
  /** The parameters whose values decided what was written out. */
  shaping: Set<string>;
}

/** The instances and rows of a net or a module. The methods throw if what is named has a mistake. */
export interface MemberNames {
  isInstance: (name: string) => boolean;
  isRow: (place: string) => boolean;
  instance: (use: Reference) => InstanceRow<{ expander: Names }>;
  row: (place: Reference) => Domain;
  /** Of `Server(mttf = 500).availability`, whose values and indices are written out. */
  result: (use: Reference) => Reference;
}

/** An `instance` statement. Without a domain it is a single instance. */
export interface InstanceRow<Level> {
  instance: Instance;
  module: Module;
  domain?: Domain;
  at: (index?: number) => Level;
}

/** Where the text that is being written out was written, seen from where it is used. */
export interface Home {
  net: Net;
  /** An instance's are made only when they are needed. */
  names: () => Names;
  /** Undefined for the net around a module, whose nodes are out of its reach. */
  path?: PathStep[];
  /** As in `web[2].`, to go before a name. */
  label: string;
}

export interface Frame {
  bound: ReadonlyMap<string, Sized>;
  /** Inside a define: its use in the text being read, to which all spans then point, and the names bound around it. */
  use?: Span;
  outer?: ReadonlySet<string>;
  /** Inside a define of an instance, or of the net around a module. */
  home?: Home;
  /** In the brackets of a place of records: the frame outside them, where its fields hide no name. */
  around?: Frame;
  /** Beside transitions of instances: their record variables, which can be named there. */
  firing?: Records[];
}

export function moved<Node extends Span>(node: Node, { use }: Frame): Node {
  return use ? { ...node, start: use.start, end: use.end } : node;
}
