import type { Aspect } from './aspects';
import type { DistributionName } from './distributions';

/** Stable for an element's life, unique in its net, and never shown to the user. */
export type Id = string;

/** An expression as the user wrote it. The document keeps mistakes too, so that they can be shown and mended. */
export type Source = string;

/** An element, to a reader that knows these keys. Once it gains another key, passing it to that reader does not compile. */
export type Knowing<Element, Keys extends keyof Element> = Element &
  Record<Exclude<keyof Element, Keys | 'id' | 'name' | 'comment' | 'caveats'>, never>;

export interface Net {
  name: string;
  description: string;
  parameters: Parameter[];
  /** Colour classes, subclasses, records and variables. Absent when there are none. */
  colours?: ColourDeclaration[];
  /** Named expressions. Absent when there are none. */
  defines?: Define[];
  /** Absent when there are none. */
  schedules?: Schedule[];
  /** Absent when there are none. A module's body has none of its own, and uses the net's. */
  modules?: Module[];
  /** Absent when there are none. */
  instances?: Instance[];
  /** Absent when there are none. */
  bindings?: PortBinding[];
  places: Place[];
  transitions: Transition[];
  arcs: Arc[];
  measures: Measure[];
  /** Those that concern no single element. */
  caveats?: Caveat[];
  /** The drawing: at least one page. Nothing in it changes a result. */
  pages: Page[];
  /** Absent when there are none. They change no result of the net. */
  experiments?: Experiment[];
  /** What the user knows of the net, such as `X{t} <= 2`. Only the bounds read them. Absent when there are none. */
  facts?: Source[];
  /**
   * The comments that belong to no element: under `head` and `tail` those of the text's ends, and under `title`,
   * `description 0`, `caveat 0` or `fact 0` those of such a statement. Absent when there are none.
   */
  comments?: Record<string, Comment>;
  /**
   * The results of the modules that it solves alone, or why there are none, each by the hash of what was solved.
   * A job adds them, and they are never saved.
   */
  solved?: Record<string, number | string>;
}

/** What the user wrote after `//` about a statement. It changes no result. */
export interface Comment {
  /** The lines above the statement. */
  above?: string;
  /** At the end of the statement's line. */
  end?: string;
}

export interface Commented {
  comment?: Comment;
}

/** A way in which the net behaves otherwise than in the tool that it was imported from. */
export interface Caveat {
  message: string;
  /** What the file had, in its own spelling. */
  was?: string;
  affects: Aspect;
  /** A hash of the element as it was imported. Once it differs the element is mended, and the caveat is void. */
  stamp?: string;
  /** The user has taken the change as it is, so it stops no job. */
  accepted?: true;
}

export interface CaveatHolder {
  caveats?: Caveat[];
}

/** The settings of a study of the net, as the user wrote them. */
export interface Experiment extends Commented {
  name: string;
  /** `least` and `greatest` seek a goal. */
  kind: 'sweep' | 'least' | 'greatest' | 'sensitivity';
  run: 'solve' | 'simulate' | 'bounds';
  /** Names of parameters or settings, with values such as `1..5`. A goal searches the range of the first. */
  vary: { name: string; values: string }[];
  /** For a goal, such as `full < 0.001`. */
  target?: string;
  /** For the method, named as in the library. */
  options: { name: string; value: string }[];
}

export interface Parameter extends Commented {
  id: Id;
  name: string;
  /** A table has this: a class, a subclass or a range for each index, as in `Part` or `Host, 0..2`. */
  index?: Source;
  /** Of a table, `{cpu: 900, disk: 400}` or `{4, 9, 5}`, with braces within braces for several indices. */
  value: Source;
  /** In a module: it is declared inside, and not in the brackets after the name, so no instance can give it a value. */
  local?: true;
}

/** A net to be used many times. A parameter of its body whose value is empty has no default. */
export interface Module extends Commented {
  id: Id;
  name: string;
  /** Its ids are unique in the whole document. */
  body: Omit<Net, 'modules' | 'solved'>;
}

/** It stands on one page, as a transition does. */
export interface Instance extends Commented {
  id: Id;
  name: string;
  /** For a row of instances: a range or a class, which may name its index, as in `i in 1..N`. */
  row?: Source;
  /** By its name. */
  module: string;
  arguments: { name: string; value: Source }[];
}

/** Makes a port of an instance the place outside. It is drawn as an arc from the place. */
export interface PortBinding {
  id: Id;
  instance: Id;
  /** By its name. */
  port: string;
  place: Id;
  /** Which place of a row. */
  index?: Source;
}

export interface Define extends Commented {
  id: Id;
  name: string;
  /** As in `h: Host, k`. One without a class is a number. */
  arguments?: Source;
  expression: Source;
}

export interface ColourDeclaration extends Commented {
  id: Id;
  kind: 'class' | 'subclass' | 'record' | 'variable';
  name: string;
  /**
   * Of a class, `1..N` or `ordered {a, b}`; of a subclass, `{1, 3..5} of C`; of a record, `{kind: Kind, size: real}`;
   * of a variable, its class, subclass or record.
   */
  definition: Source;
}

/** A value that changes in steps with model time. All its expressions are of parameters. */
export interface Schedule extends Commented {
  id: Id;
  name: string;
  steps: Step[];
  /** The period. Without one, the last step lasts. */
  every?: Source;
}

export interface Step {
  from: Source;
  value: Source;
}

export interface Place extends Commented, CaveatHolder {
  id: Id;
  name: string;
  /** In a module: an instance may bind it to a place outside. */
  port?: true;
  /** For a row of places: a range or a class, which may name its index, as in `i in 0..N`. */
  row?: Source;
  /** Classes joined by `*`, or a record. With a domain, the tokens and the weights of the place's arcs are multisets. */
  domain?: Source;
  tokens: Source;
  /** Of each colour, or of all its records. */
  capacity?: Source;
  /** Of a place of records: `fifo`, which is the default, `lifo`, `random` or `by EXPR`. */
  order?: Source;
}

/** `Text` is what stands for an expression: its source in the document, and its tree in the typed net. */
export interface Transition<Text = Source> extends Commented, CaveatHolder {
  id: Id;
  name: string;
  timing: Timing<Text>;
  guard?: Text;
  /** The share of each output bag. Absent when there is one bag. */
  shares?: Text[];
  /** The transitions whose clocks a firing discards, as in `wear + fail[h = 1]`. */
  restarts?: Source;
}

/** `servers` is an expression or the word `inf`. */
export type Timing<Text = Source> =
  | { kind: 'exponential'; rate: Text; servers: Text; speed?: Text; aged?: Text; preempts?: 'yes' }
  | { kind: 'immediate'; weight: Text; priority: Text }
  | {
      kind: 'general';
      distribution: DistributionName;
      arguments: Text[];
      servers: Text;
      memory: Memory;
      drops?: Drops;
      speed?: Text;
      aged?: Text;
      preempts?: 'yes';
    }
  | { kind: 'calendar'; every: Text; first?: Text; waits?: 'yes'; priority: Text };

export type { DistributionName };

export type Memory = 'enabling' | 'age' | 'resample';

/** Which clock goes when fewer servers are busy. By default the oldest when a token is taken, and else the newest. */
export type Drops = 'oldest' | 'newest' | 'random';

/** A read arc is an equal input and output. A reset arc is an input of weight `#place`, and ignores `weight`. */
export type ArcKind = 'input' | 'output' | 'inhibitor' | 'read' | 'reset';

export interface Arc {
  id: Id;
  kind: ArcKind;
  place: Id;
  transition: Id;
  weight: Source;
  /** Which place of a row. */
  index?: Source;
  /** For an output arc, the index of its bag in the transition's `shares`. Absent means 0. */
  bag?: number;
}

export interface Measure extends Commented, CaveatHolder {
  id: Id;
  name: string;
  expression: Source;
}

export interface Point {
  x: number;
  y: number;
}

/**
 * A transition stands on one page, with its arcs. A place stands on every page that has an arc to it, and is
 * then shared. A node that is on no page has no position yet.
 */
export interface Page extends Commented {
  id: Id;
  name: string;
  nodes: Record<Id, NodeLayout>;
  /** Only the arcs that differ from a plain line. */
  arcs: Record<Id, ArcLayout>;
  notes: Note[];
}

/** The point is the node's centre, in pixels at zoom 1, with y downwards. */
export interface NodeLayout extends Point, Commented {
  /** Degrees clockwise. At 0 a transition's bar is upright. */
  rotation?: number;
  /** How far the label was moved from its usual spot. */
  label?: Point;
}

export interface ArcLayout extends Commented {
  /** In the arc's direction: from the transition for an output arc, from the place otherwise. */
  bends?: Point[];
  curved?: boolean;
  /** How far the label was moved from its usual spot. */
  label?: Point;
}

/** The point is the note's top left corner. */
export interface Note extends Point, Commented {
  id: Id;
  text: string;
}
