import { useMemo, useState, type ReactNode } from 'react';
import type { BoundsResult } from '../../../jobs/bounds/types';
import type { Net } from '../../../net/types';
import { boundsReport, SIDES, type Side } from '../../../reports/bounds';
import { shown } from '../../../reports/cells';
import type { Row } from '../../../reports/report';
import { ReportView, type Views } from '../../report/ReportView';
import { LinkButton } from '../../ui/Button';
import { SelectField } from '../../ui/Field';
import { useComparison } from './comparison';
import { Interval } from './Interval';

export function Results({ net, result }: { net: Net; result: BoundsResult }): ReactNode {
  const beside = useComparison(result.netVersion);
  const [picked, pick] = useState<string>();
  const [side, setSide] = useState<Side>('high');
  const names = Object.keys(result.measures);
  const chosen = names.find((name) => name === picked) ?? names.find((name) => name.startsWith('X{')) ?? names.at(0);
  const report = useMemo(
    () => boundsReport(result, { beside, explained: chosen === undefined ? [] : [[chosen, side]] }),
    [result, beside, chosen, side],
  );
  const nameIn = ({ cells }: Row): string => shown(cells[0]).text;
  const views: Views = {
    bounds: {
      first: (row) => (
        <LinkButton aria-pressed={nameIn(row) === chosen} onClick={() => pick(nameIn(row))}>
          {nameIn(row)}
        </LinkButton>
      ),
      last: {
        heading: 'Interval',
        cell: (row) => (
          <Interval bounds={result.measures[nameIn(row)]} value={beside?.values.get(nameIn(row))?.value} />
        ),
      },
    },
    program: (usual) => (
      <>
        {usual}
        {!beside && <p className="hint">Solve or simulate the net, and its values appear beside the bounds.</p>}
      </>
    ),
    bottleneck: (usual) => (
      <>
        <SelectField
          label="Explain"
          hint="The net marks what sets it, or the constraint that you point at."
          value={side}
          options={SIDES}
          onChange={setSide}
        />
        {usual}
      </>
    ),
  };
  return <ReportView report={report} net={net} views={views} savable />;
}
