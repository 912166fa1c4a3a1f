import { solveExactly } from '../engine/exact/solve';
import type { Question } from '../engine/exact/types';
import { compile } from '../engine/model/compile';
import { parseSpn } from '../formats/spn/read';

/** The measures of a net by name: each a number or, if it has none, its reason. */
export function solveText(text: string, question: Question = {}) {
  const model = compile(parseSpn(text));
  const { measures } = solveExactly(model, question);
  const entries = measures.map((found, at) => [
    model.measures[at].name,
    found.value === null ? found.reason : found.value,
  ]);
  return Object.fromEntries(entries) as Record<string, number>;
}
