import type { Source } from '../../../net/types';
import type { Blank, NumberBlank } from './answers';
import type { Phrases } from './phrases';

export interface Question {
  title: string;
  /** The question in words. */
  asks: string;
  /** Of the measure. A `*` stands for the first thing picked. */
  name: string;
  /** With their labels. */
  blanks: Partial<Record<Blank, string>>;
  numbers?: Partial<Record<NumberBlank, string>>;
  /** It is about the fields of tokens. One that it reads has a label, by whether it is a time. */
  tokens?: { time?: string; amount?: string };
  optional?: Blank;
  /** It has no use for single colours. */
  whole?: true;
  note?: string;
  write: (given: Phrases) => Source;
}
