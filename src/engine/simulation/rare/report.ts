import { isOpaque, type Formula } from '../../../net/expression/formula';
import { quoteName } from '../../../net/expression/tokens';
import { spellNode } from '../../../net/unfolding/folding';
import { countOf } from '../../../net/numbers';
import { listNames } from '../../../net/words';
import type { Model } from '../../model/model';
import type { RareOrder } from './experiment';
import { failuresOf } from './failures';
import type { RareReport } from './types';

const LONGEST_SHOWN = 200;

export function reportOn({ model, experiment }: RareOrder, measures: string[]): RareReport {
  const subject = listNames(measures);
  if (experiment.method !== 'splitting') {
    const failures = failuresOf(model, experiment).map((t) => model.transitions[t].name);
    const summary = `${subject}: ${experiment.method === 'biasing' ? 'importance sampling by failure biasing' : 'failures forced on copies of each path'}, since the rarity comes from the tiny rates of ${listNames(failures)}`;
    return { measures, method: 'biasing', summary, failures };
  }
  const { thresholds, factors } = experiment;
  const importance = formulaText(model, experiment.importance);
  // A total over a row names every member.
  const shown = importance.length > LONGEST_SHOWN ? `${importance.slice(0, LONGEST_SHOWN)}…` : importance;
  const summary = `${subject}: RESTART splitting at ${countOf(thresholds.length, 'threshold')} of the importance ${shown}`;
  return { measures, method: 'splitting', summary, importance, thresholds, factors };
}

export function plainReport(measures: string[]): RareReport {
  return {
    measures,
    method: 'plain',
    summary: `${listNames(measures)}: plain simulation, since a pilot run found nothing rare to aim at`,
  };
}

/** As an expression that can be given again. */
function formulaText(model: Model, formula: Formula): string {
  if (formula.kind === 'constant')
    return Number.isFinite(formula.value) ? String(formula.value) : `(${Math.sign(formula.value)} / 0)`;
  if (formula.kind === 'variable') {
    const { id, name, slot } = model.places[formula.index];
    return slot ? quoteName(name) : `#${spellNode({ id, name })}`;
  }
  if (isOpaque(formula))
    return formula.kind === 'schedule' ? quoteName(model.schedules?.[formula.schedule].name ?? '') : formula.kind;
  if (formula.kind === 'call')
    return `${formula.name}(${formula.operands.map((each) => formulaText(model, each)).join(', ')})`;
  const additive = formula.operators.every((operator) => operator === '+' || operator === '-');
  const parts = formula.operands.map((operand) => {
    const isProduct = operand.kind === 'infix' && operand.operators.every((operator) => operator === '*');
    const bare = operand.kind === 'constant' ? operand.value >= 0 : operand.kind !== 'infix' || (additive && isProduct);
    return bare ? formulaText(model, operand) : `(${formulaText(model, operand)})`;
  });
  return parts
    .reduce((text, part, at) => `${text} ${formula.operators[at - 1].toUpperCase()} ${part}`)
    .replace(/^0 - /, '-');
}
