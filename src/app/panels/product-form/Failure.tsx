import { use, useMemo, type ReactNode } from 'react';
import type { DoesNotApply } from '../../../jobs/product-form/types';
import { NOT_A_DISPROOF } from '../../../reports/product-form';
import { isColoured } from '../../../net/colours/references';
import { setProperty } from '../../../net/edit/properties';
import { formatNumber } from '../../../net/numbers';
import type { Folding } from '../../../net/unfolding/folding';
import { edit, useEditor } from '../../store/editor';
import { OutOfDate, reveal, useShown } from '../../store/overlay';
import { Button } from '../../ui/Button';
import { Notice } from '../../ui/Notice';
import { asSentence } from '../../../net/words';
import { Section } from '../../ui/Section';
import { Table } from '../../ui/Table';
import { idsOf } from '../folding';
import { Conditions, Working } from './Working';

const NAMES_SHOWN = 30;

interface FailureProps {
  failure: DoesNotApply;
  folding: Folding | undefined;
  onRatesChanged: () => void;
}

export function Failure({ failure, folding, onRatesChanged }: FailureProps): ReactNode {
  const stale = use(OutOfDate);
  const { reason, transitions, working, nearestRates } = failure;
  useShown(
    'highlight',
    useMemo(() => (stale ? undefined : new Set(idsOf({ transitions }, folding))), [stale, transitions, folding]),
  );
  // One rate of a coloured transition serves all its bindings, and the nearest rates may differ among them.
  const coloured = useEditor(({ net }) => isColoured(net));
  const nearest = Object.entries(nearestRates ?? {});
  const adopt = (): void => {
    edit('Use the nearest rates', (net) =>
      nearest.reduce(
        (changed, [name, { to }]) => setProperty(changed, idsOf({ transitions: [name] }), 'rate', to),
        net,
      ),
    );
    onRatesChanged();
  };
  return (
    <>
      <Notice tone="warning">
        <p>
          <strong>The product-form theorem does not apply.</strong> {asSentence(reason)}
        </p>
        {transitions.length > 0 && (
          <p className="names">
            At fault:{' '}
            {transitions.slice(0, NAMES_SHOWN).map((name) => (
              <button
                key={name}
                type="button"
                className="link"
                onClick={() => idsOf({ transitions: [name] }).forEach(reveal)}
              >
                {name}
              </button>
            ))}
            {transitions.length > NAMES_SHOWN && ` and ${transitions.length - NAMES_SHOWN} more`}
          </p>
        )}
      </Notice>
      <p className="hint">{NOT_A_DISPROOF} Solve and Simulate do not need one.</p>
      {working && <Conditions working={working} />}
      {nearest.length > 0 && (
        <Section
          title="Nearest rates that fit"
          hint="The smallest change, by ratio, at which the theorem applies."
          actions={
            !coloured && (
              <Button disabled={stale} onClick={adopt}>
                Use these rates
              </Button>
            )
          }
        >
          <Table
            label="Nearest rates"
            rows={nearest}
            columns={[
              { heading: 'Transition', cell: ([name]) => name },
              { heading: 'Rate', cell: ([, { from }]) => from },
              { heading: 'Times', numeric: true, cell: ([, { factor }]) => formatNumber(factor) },
              { heading: 'Nearest', numeric: true, cell: ([, { to }]) => (Number(to) ? formatNumber(Number(to)) : to) },
            ]}
          />
        </Section>
      )}
      {working && <Working working={working} />}
    </>
  );
}
