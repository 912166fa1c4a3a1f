import { lazy, Suspense, use, useMemo, type ReactNode } from 'react';
import type { DoesNotApply, ProductFormResult, Verdict } from '../../../jobs/product-form/types';
import { setProperty } from '../../../net/edit/properties';
import type { Net } from '../../../net/types';
import { productFormReport } from '../../../reports/product-form';
import { ReportView, type Views } from '../../report/ReportView';
import { idsOf } from '../../report/subject';
import { editNet } from '../../store/editor';
import { OutOfDate, reveal } from '../../store/overlay';
import { Button, LinkButton } from '../../ui/Button';
import { Fold } from '../../ui/Section';
import { MarkingProbability } from './MarkingProbability';

const Formula = lazy(() => import('./Formula'));

const NAMES_SHOWN = 30;

interface ResultsProps<Result> {
  net: Net;
  result: Result;
  onRatesChanged: () => void;
}

export function Results({ net, result, onRatesChanged }: ResultsProps<Verdict | ProductFormResult>): ReactNode {
  const report = useMemo(() => productFormReport(result), [result]);
  const views: Views = result.productForm
    ? {
        formula: () => (
          <Suspense fallback={<div className="formula" />}>
            <Formula form={result} />
          </Suspense>
        ),
      }
    : {
        fault: () => <AtFault net={net} result={result} />,
        nearest: (usual) => (
          <>
            {usual}
            <UseRates net={net} result={result} onRatesChanged={onRatesChanged} />
          </>
        ),
      };
  return (
    <ReportView report={report} net={net} views={views} savable={'netVersion' in result}>
      {'solution' in result && (
        <Fold title="Probability of a marking">
          <MarkingProbability />
        </Fold>
      )}
    </ReportView>
  );
}

function AtFault({ net, result: { transitions, origins } }: { net: Net; result: DoesNotApply }): ReactNode {
  const show = (name: string): void => idsOf({ net, origins }, { transitions: [name] }).forEach(reveal);
  return (
    <p className="names">
      At fault:{' '}
      {transitions.slice(0, NAMES_SHOWN).map((name) => (
        <LinkButton key={name} onClick={() => show(name)}>
          {name}
        </LinkButton>
      ))}
      {transitions.length > NAMES_SHOWN && ` and ${transitions.length - NAMES_SHOWN} more`}
    </p>
  );
}

function UseRates({ result: { nearestRates = {}, origins }, onRatesChanged }: ResultsProps<DoesNotApply>): ReactNode {
  const stale = use(OutOfDate);
  // One rate of a coloured transition serves all its bindings, and the nearest rates may differ among them.
  if (origins) return null;
  const withRate = (net: Net, [name, { to }]: [string, { to: string }]): Net =>
    setProperty(net, idsOf({ net }, { transitions: [name] }), 'rate', to);
  const adopt = (): void => {
    editNet('Use the nearest rates', (net) => Object.entries(nearestRates).reduce(withRate, net));
    onRatesChanged();
  };
  return (
    <Button disabled={stale} onClick={adopt}>
      Use these rates
    </Button>
  );
}
