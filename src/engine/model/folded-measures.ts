import { groupBy } from '../../net/groups';
import { withoutIndices } from '../../net/modules/flat-names';
import { numeral, type MeasureLeaf } from '../../net/typed/expression';
import { bindingLabel, colourLabel, spellNode, type Family, type Folding } from '../../net/unfolding/folding';
import type { QueryTable } from '../queries/query-table';
import type { ModelMeasure } from './model';
import { sumOf } from './totals';

/** For a net without measures: mean tokens and throughputs. The totals come first, and then each colour, binding and member of a row. */
export function defaultMeasures({ places, transitions }: Folding, table: QueryTable): ModelMeasure[] {
  const group = (
    family: Family,
    opening: string,
    label: typeof colourLabel,
    term: (index: number) => MeasureLeaf,
  ): ModelMeasure[] => {
    const formulas = family.names.map((_, at) => table.formulaOf(term(family.first + at)));
    const stem = opening + spellNode(family);
    if (family.positions.length === 0) return [{ name: `${stem}}`, formula: formulas[0], written: false }];
    return [
      { name: `${stem}}`, formula: sumOf(formulas), written: false },
      ...formulas.map((formula, at) => ({ name: `${stem}[${label(family, at)}]}`, formula, written: false })),
    ];
  };
  const groups = [
    ...places.map((family) =>
      group(family, 'E{#', colourLabel, (place) => ({ kind: 'term', letter: 'E', body: { kind: 'tokens', place } })),
    ),
    ...transitions.map((family) =>
      group(family, 'X{', bindingLabel, (transition) => ({
        kind: 'firings',
        letter: 'X',
        samples: [{ transition, body: numeral(1) }],
      })),
    ),
  ];
  const rows = groupBy(groups, ([{ name }]) => withoutIndices(name));
  return [
    ...Array.from(rows, ([name, members]) =>
      name === members[0][0].name
        ? members[0][0]
        : { name, formula: sumOf(members.map(([total]) => total.formula)), written: false },
    ),
    ...groups.flatMap((measures) => measures.slice(isOfOneColour(measures[0].name) ? 0 : 1)),
  ];
}

/** Whether the default measure of this name is that of one colour, binding or member of a row, and not a total. */
export function isOfOneColour(name: string): boolean {
  return name.endsWith('}') && withoutIndices(name) !== name;
}
