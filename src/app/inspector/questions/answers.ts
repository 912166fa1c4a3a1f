import type { Id, Source } from '../../../net/types';

export type PickKind = 'place' | 'transition' | 'define';

/** What each blank of a question is filled with. Places in a `test` are compared with a number. */
export const BLANKS = {
  system: { takes: ['place', 'define'], test: true },
  state: { takes: ['place', 'define'], test: true },
  event: { takes: ['place', 'transition', 'define'], test: true },
  rival: { takes: ['place', 'transition', 'define'], test: true },
  places: { takes: ['place'], test: false },
  transitions: { takes: ['transition'], test: false },
  others: { takes: ['transition'], test: false },
} satisfies Record<string, { takes: PickKind[]; test: boolean }>;

export type Blank = keyof typeof BLANKS;

export interface Picked {
  id: Id;
  /** Narrows a coloured place to a tuple, or a transition to some bindings. Blank for all. */
  colours: Source;
  /** Its index in each row that it is in. Without one, a row is taken whole. */
  members?: Source;
}

export interface Filling {
  /** All of one kind. */
  picked: Picked[];
  of: 'total' | 'each' | 'any';
  relation: '>=' | '<=' | '=';
  count: Source;
}

const NUMBERS = { time: '', limit: '', servers: '1', serving: '0', percent: '99' };

export type NumberBlank = keyof typeof NUMBERS;

/** As the value of a colour or a truth: each of them, for a measure apiece. */
export const EACH_VALUE = '';

export interface TokenAnswers {
  /** The field that is asked about. */
  field: string;
  /** The field by which only some tokens count, and what it must be. */
  tested: string;
  relation: '<' | '<=' | '=' | '!=' | '>=' | '>';
  value: Source;
}

/** The system is described once, for its availability and its reliability. */
export interface Answers {
  fillings: Record<Blank, Filling>;
  numbers: Record<NumberBlank, Source>;
  token: TokenAnswers;
  /** What the `system` blank describes, if the user has said so. */
  sense?: 'up' | 'down';
}

export function noAnswers(): Answers {
  const empty: Filling = { picked: [], of: 'total', relation: '>=', count: '1' };
  const fillings = Object.fromEntries(Object.keys(BLANKS).map((blank) => [blank, empty]));
  return {
    fillings: fillings as Answers['fillings'],
    numbers: NUMBERS,
    token: { field: '', tested: '', relation: '<', value: EACH_VALUE },
  };
}
