import type { MergedTransition, WorkingReport } from '../jobs/product-form/types';
import { quoteName } from '../net/expression/tokens';
import { countOf, formatNumber, formatValue } from '../net/numbers';
import { facts, section, table, tableSection, type Cell, type Row, type Section } from './report';

export function conditionSection({ conditions }: WorkingReport): Section | undefined {
  if (conditions.length === 0) return undefined;
  const rows = conditions.map(({ condition, holds, ratio }): Cell[] => {
    const times = Math.abs(ratio - 1) < 1e-4 ? formatNumber(ratio, 15) : formatValue(ratio);
    return [{ text: condition, tone: 'code' }, holds ? 'holds' : `fails: the left side is ${times} times the right`];
  });
  return tableSection('Conditions on the rates', ['Condition', 'Verdict'], rows, {
    hint: 'The theorem applies exactly when all of these hold.',
  });
}

/** The steps of the theorem, with this net's numbers. */
export function workingSection({ classes, rank, deficiency }: WorkingReport, fold: Section['fold']): Section {
  const rows = (cellsOf: (merged: MergedTransition, index: number) => Cell[]) => (): Row[] =>
    classes.flatMap((bags, index) =>
      bags.map((each) => ({ transitions: each.transitions, cells: cellsOf(each, index) })),
    );
  const merged = rows(({ bag, transitions, chi }) => [bag, transitions.map(quoteName).join(', '), chi]);
  const routes = rows((each, index) => [index + 1, each.bag, routeText(each), each.f]);
  const test = `${countOf(rank + deficiency, 'equation')} of rank ${rank}, so the deficiency is ${deficiency}`;
  const steps = [
    section('1. Merged transitions', [table('Merged transitions', ['Input bag', 'Transitions', 'χ'], merged)], {
      hint: 'Transitions with the same input bag act as one, whose rate χ is the sum of theirs.',
    }),
    section(
      '2. Routing chain and traffic solution',
      [table('Routing chain', ['Class', 'Bag', 'Goes to', 'f'], routes)],
      {
        hint: 'Each output bag is an input bag, so bags form a chain. In each connected class, f balances it: χ f out of a bag equals the flow into it.',
      },
    ),
    section('3. Rank test', [facts([['Result', test]])], {
      hint: 'y must solve (I − O) · log y = log(f(I) / f(O)) for the input and output bags. The deficiency counts the equations beyond the rank: each is a condition on the rates.',
    }),
  ];
  return section('Why: the working', steps, { fold });
}

function routeText({ outputs }: MergedTransition): string {
  return outputs
    .map(({ bag, probability }) => (outputs.length > 1 ? `[${formatValue(probability)}] ${bag}` : bag))
    .join(' | ');
}
