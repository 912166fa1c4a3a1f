import type { NamedFiring } from '../engine/states/witness';
import type { Figure } from '../formats/charts/types';
import type { Cell as Datum } from '../formats/csv';
import { append } from '../net/groups';
import type { Id } from '../net/types';
import type { Folding } from '../net/unfolding/folding';
import { asSentence, listOf } from '../net/words';

/** A result as people read it. It is worded once, and the page, the terminal, CSV and HTML only lay it out. */
export interface Report {
  title: string;
  /** What ended a run, such as "Reached the precision after 2,000 firings". */
  ending?: string;
  /** Why some figure cannot be relied on. With any, the page is not green and the command exits with 3. */
  doubts?: string[];
  warnings?: string[];
  blocks: Block[];
  /** Short figures for the page to show beside places and transitions, by name. */
  onNet?: Record<'places' | 'transitions', [name: string, value: number][]> & { estimated?: true };
  /** What the page marks on the net for as long as no row is pointed at. */
  marked?: Elements;
  /** For a coloured net: leads from the unfolded names in the report to the elements that were drawn. */
  origins?: Folding;
}

export type Block = Section | Notice | Note | Facts | Table | Charts;

interface Identified {
  /** By this a panel can add its own controls to the block, or show it in its own way. */
  id?: string;
}

export interface Section extends Identified {
  kind: 'section';
  title: string;
  hint?: string;
  /** On the page it can be folded away, and starts open or closed. `aside` is closed, and not in the terminal. */
  fold?: 'open' | 'closed' | 'aside';
  /** The section's numbers in a documented CSV layout. */
  sheet?: Sheet;
  blocks: Block[];
}

export interface Sheet {
  name: string;
  rows: () => Datum[][];
}

export interface Notice extends Identified {
  kind: 'notice';
  tone: 'info' | 'good' | 'warning';
  text: string;
  /** Follows the text. */
  link?: Shown;
}

/** A remark in small print. */
export interface Note extends Identified {
  kind: 'note';
  text: string;
}

export interface Facts extends Identified {
  kind: 'facts';
  facts: [name: string, value: Cell][];
}

export interface Table extends Identified {
  kind: 'table';
  label: string;
  headings: Heading[];
  rows: Row[];
  /** People see it without its headings: a list of lines. */
  list?: boolean;
}

/** CSV has a column for each of the `parts`, such as the ends of an interval. */
export type Heading = string | { text: string; parts: string[] };

/** Places and transitions by name, and any elements by id. */
export interface Elements {
  places?: string[];
  transitions?: string[];
  ids?: Id[];
}

/** The page picks out a row's elements on the net. */
export interface Row extends Elements {
  cells: Cell[];
  /** One colour or binding of the total above it. The page shows these on request. */
  part?: boolean;
}

/** A number is an exact value, shown by `formatValue`. Null is a dash, and undefined is blank. */
export type Cell = string | number | null | undefined | Shown;

export interface Shown {
  text: string;
  /** What CSV holds in place of the text, with every digit: one for each part of the heading. */
  data?: Datum[];
  /** In small print under the text. */
  detail?: string;
  tone?: 'strong' | 'good' | 'warning' | 'muted' | 'interval' | 'code';
  /** The page links to this marking on the net, by its places that hold tokens. */
  marking?: { tokens: Record<string, number>; caption: string };
  /** The page shows a link into the token game in place of the text. `to` says where the firings lead. */
  play?: { firings: NamedFiring[]; to: string };
}

export interface Charts extends Identified {
  kind: 'charts';
  charts: Chart[];
  /** The page shows one at a time, chosen in a field with this label. */
  choice?: string;
  /** The page shows them small and side by side, in groups named `${grid} of ${name}`. */
  grid?: string;
  /** In a grid, of each. */
  height?: number;
  /** The numbers, for the terminal, which draws nothing. */
  table?: Table;
}

export interface Chart {
  name: string;
  figure: Figure;
  /** Beside the name, in a grid. */
  value?: Cell;
  part?: boolean;
}

/** An item that may be left out, as in `[a, wanted && b]`. */
export type Optional<Item> = Item | false | undefined;

export function present<Item>(items: Optional<Item>[]): Item[] {
  return items.filter((item): item is Item => item !== false && item !== undefined);
}

export function section(title: string, blocks: Optional<Block>[], rest?: Partial<Section>): Section {
  return { kind: 'section', title, blocks: present(blocks), ...rest };
}

export function notice(tone: Notice['tone'], text: string, rest?: Partial<Notice>): Notice {
  return { kind: 'notice', tone, text, ...rest };
}

export function note(text: string): Note {
  return { kind: 'note', text };
}

const REMARKS_IN_VIEW = 6;

/** Each remark once, with the names that it is about. Many are folded away. */
export function remarks(all: [name: string, remark: string | undefined][]): Block[] {
  const about = new Map<string, string[]>();
  for (const [name, remark] of all) if (remark) append(about, remark, name);
  const notes = [...about].map(([remark, names]) => note(`${listOf(names)}: ${asSentence(remark)}`));
  return notes.length > REMARKS_IN_VIEW ? [section(`Remarks (${notes.length})`, notes, { fold: 'closed' })] : notes;
}

/** A fact whose value is false or undefined is left out. */
export function facts(all: [name: string, value: Optional<Cell>][]): Facts {
  return { kind: 'facts', facts: all.filter((fact): fact is [string, Cell] => present([fact[1]]).length > 0) };
}

type Rows = (Row | Cell[])[];

/** Rows that are given as a function are made when first read, which a folded table may never be. */
export function table(label: string, headings: Heading[], given: Rows | (() => Rows), rest?: Partial<Table>): Table {
  const asRow = (row: Row | Cell[]): Row => (Array.isArray(row) ? { cells: row } : row);
  let rows: Row[] | undefined;
  return {
    kind: 'table',
    label,
    headings,
    ...rest,
    get rows() {
      return (rows ??= (typeof given === 'function' ? given() : given).map(asRow));
    },
  };
}

/** A table under its label as a title. */
export function tableSection(label: string, headings: Heading[], rows: Rows, rest?: Partial<Section>): Section {
  return section(label, [table(label, headings, rows)], rest);
}

export function charts(all: (Chart | Figure)[], rest?: Partial<Charts>): Charts {
  const asChart = (each: Chart | Figure): Chart => ('figure' in each ? each : { name: each.label, figure: each });
  return { kind: 'charts', charts: all.map(asChart), ...rest };
}

/** How the run ended, and what speaks against its figures. Empty if there is nothing to say. */
export function statusOf({ ending, doubts = [] }: Report): { text: string; tone: 'good' | 'warning' } {
  return { text: present([ending, ...doubts.map(asSentence)]).join(' '), tone: doubts.length > 0 ? 'warning' : 'good' };
}

/** The rows of the sheet with this name, if the report has it. */
export function sheetRows({ blocks }: Pick<Report, 'blocks'>, name: string): Datum[][] | undefined {
  return blocks
    .filter((block) => block.kind === 'section')
    .find(({ sheet }) => sheet?.name === name)
    ?.sheet?.rows();
}
