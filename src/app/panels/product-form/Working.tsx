import type { ReactNode } from 'react';
import type { WorkingReport } from '../../../jobs/product-form/types';
import { conditionVerdict, mergedText, rankText, routeTexts } from '../../../reports/product-form';
import { formatNumber } from '../../../net/numbers';
import { highlight } from '../../store/overlay';
import { asSentence } from '../../../net/words';
import { Fold, Section } from '../../ui/Section';
import { Table } from '../../ui/Table';
import { idsOf } from '../folding';

export function Conditions({ working: { conditions } }: { working: WorkingReport }): ReactNode {
  if (conditions.length === 0) return null;
  return (
    <Section title="Conditions on the rates" hint="The theorem applies exactly when all of these hold.">
      <Table
        label="Conditions on the rates"
        rows={conditions}
        columns={[
          {
            heading: 'Condition',
            cell: (each) => (
              <div className="wrapped">
                <div className="mono">{each.condition}</div>
                <div className="muted">{asSentence(conditionVerdict(each))}</div>
              </div>
            ),
          },
        ]}
      />
    </Section>
  );
}

/** The steps of the theorem, with this net's numbers. */
export function Working({ working }: { working: WorkingReport }): ReactNode {
  const rows = working.classes.flatMap((merged, index) => merged.map((each) => ({ ...each, class: index + 1 })));
  const rowProps = ({ transitions }: (typeof rows)[number]): Record<string, () => void> => ({
    onPointerEnter: () => highlight(idsOf({ transitions })),
    onPointerLeave: () => highlight(),
  });
  return (
    <Fold title="Why: the working">
      <Section
        title="1. Merged transitions"
        hint="Transitions with the same input bag act as one, whose rate χ is the sum of theirs."
      >
        <Table
          label="Merged transitions"
          rows={rows}
          rowProps={rowProps}
          columns={[
            { heading: 'Input bag', cell: ({ bag }) => bag },
            { heading: 'Transitions', cell: mergedText },
            { heading: 'χ', numeric: true, cell: ({ chi }) => formatNumber(chi) },
          ]}
        />
      </Section>
      <Section
        title="2. Routing chain and traffic solution"
        hint="Each output bag is an input bag, so bags form a chain. In each connected class, f balances it: χ f out of a bag equals the flow into it."
      >
        <Table
          label="Routing chain"
          rows={rows}
          rowProps={rowProps}
          columns={[
            { heading: 'Class', cell: (row) => row.class },
            { heading: 'Bag', cell: ({ bag }) => bag },
            { heading: 'Goes to', cell: (row) => routeTexts(row).map((route) => <div key={route}>{route}</div>) },
            { heading: 'f', numeric: true, cell: ({ f }) => formatNumber(f) },
          ]}
        />
      </Section>
      <Section
        title="3. Rank test"
        hint="y must solve (I − O) · log y = log(f(I) / f(O)) for the input and output bags. The deficiency counts the equations beyond the rank: each is a condition on the rates."
      >
        <p>{rankText(working)}.</p>
      </Section>
    </Fold>
  );
}
