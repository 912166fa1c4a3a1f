import type { TermSyntax } from '../../net/expression/syntax';

type Letter = TermSyntax['letter'];

/** What each term is, and the words that may follow its first part. */
export const TERMS: Record<Letter, { meaning: string; words: string[] }> = {
  P: { meaning: 'probability', words: ['IF', 'AT', 'UNTIL', 'WITHIN'] },
  E: { meaning: 'mean value', words: ['IF', 'AT'] },
  Q: { meaning: 'quantile: Q{0.99, …}', words: ['IF', 'AT'] },
  X: { meaning: 'firings per unit time', words: ['IF'] },
  T: { meaning: 'mean time until', words: [] },
  N: { meaning: 'firings up to a time', words: ['IF', 'UNTIL'] },
  A: { meaning: 'integral up to a time', words: ['UNTIL'] },
};

export const WORDS: Partial<Record<string, string>> = {
  IF: 'given a condition',
  AT: 'just before a transition fires',
  UNTIL: 'up to a goal',
  WITHIN: 'by a time',
  EVER: 'at some time',
  FIRES: 'a transition’s firing, as the goal',
};

/** The reminder beside the measures. */
export const TERM_EXAMPLES = {
  'P{#p > 0}': 'probability',
  'E{#p}': 'mean value',
  'X{t}': 'firings per unit time',
  'T{#p = 0}': 'mean time until',
  'T{FIRES t}': 'until a firing',
  'N{t}': 'firings up to a time',
  'A{#p}': 'integral up to a time',
  'Q{0.99, #p}': 'quantile',
  'E{#p AT t}': 'as a firing sees it',
  'E{j.size AT t}': 'a field of its token',
  'P{EVER c}': 'chance of a goal',
  'P{a UNTIL c}': 'with a until then',
  'P{A{#p} > 4}': 'share of the runs',
};

/** The term in whose braces the caret stands, and its text so far, without the terms that are closed. */
export function openTerm(lead: string): { letter: Letter; text: string } | undefined {
  let text = lead.replace(/"(?:[^"\\]|\\.)*"/g, 'name');
  for (let before; before !== text;) [before, text] = [text, text.replace(/\{[^{}]*\}/g, '()')];
  const open = /\b([PEQXTNA])\s*\{([^{}]*)$/i.exec(text);
  return open ? { letter: open[1].toUpperCase() as Letter, text: open[2] } : undefined;
}

/** Whether a transition's name comes next in this term. */
export function wantsTransition({ letter, text }: { letter: Letter; text: string }): boolean {
  const listed = String.raw`\s*(?:\p{ID_Continue}+\s*(?:\[[^\]]*\]\s*)?\+\s*)*$`;
  return new RegExp(`(?:${'XN'.includes(letter) ? '^|' : ''}\\b(?:at|fires)\\s)${listed}`, 'iu').test(text);
}
