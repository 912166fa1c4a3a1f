import { useMemo, useState, type ReactNode } from 'react';
import type { BoundsResult, MeasureBounds } from '../../../jobs/bounds/types';
import { describeProgram, formatBounds } from '../../../reports/bounds';
import { formatNumber } from '../../../net/numbers';
import type { Net } from '../../../net/types';
import { listNames } from '../../../net/words';
import { ResultWarnings } from '../../files/Caveats';
import { Notice } from '../../ui/Notice';
import { Fold, Section } from '../../ui/Section';
import { Table, type Column } from '../../ui/Table';
import { useComparison, type Comparison } from './comparison';
import { Constraints } from './Constraints';
import { Interval } from './Interval';

type Row = [name: string, bounds: MeasureBounds];

const REASONS_SHOWN = 5;
/** For the error of a solver's value. */
const TOLERANCE = 1e-6;

export function Results({ net, result }: { net: Net; result: BoundsResult }): ReactNode {
  const rows = useMemo(() => Object.entries(result.measures), [result]);
  const comparison = useComparison(result.netVersion);
  const [picked, pick] = useState<string>();
  const chosen = rows.find(([name]) => name === picked) ?? rows.find(([name]) => name.startsWith('X{')) ?? rows.at(0);
  const valueOf = (name: string): Comparison | undefined => comparison?.values.get(name);
  const outside = rows.filter(([name, bounds]) => isOutside(bounds, valueOf(name))).map(([name]) => name);
  const columns: (Column<Row> | undefined)[] = [
    {
      heading: 'Measure',
      value: ([name]) => name,
      cell: ([name]) => (
        <button type="button" className="link" aria-pressed={name === chosen?.[0]} onClick={() => pick(name)}>
          {name}
        </button>
      ),
    },
    { heading: 'Lower', numeric: true, cell: ([, each]) => formatBounds(each).low, value: ([, { low }]) => low },
    comparison && {
      heading: comparison.kind,
      numeric: true,
      cell: ([name]) => formatValue(valueOf(name)),
      value: ([name]) => valueOf(name)?.value,
    },
    { heading: 'Upper', numeric: true, cell: ([, each]) => formatBounds(each).high, value: ([, { high }]) => high },
    { heading: 'Interval', cell: ([name, each]) => <Interval bounds={each} value={valueOf(name)?.value} /> },
  ];
  return (
    <>
      <ResultWarnings warnings={result.warnings} />
      {outside.length > 0 && (
        <Notice tone="warning">
          The {comparison?.kind.toLowerCase()} value of {listNames(outside)} lies outside its bounds. Check what you
          took on trust{comparison?.kind === 'Simulated' && ', or simulate for longer'}.
        </Notice>
      )}
      <Section title="Bounds in the long run">
        <Table label="Bounds" rows={rows} columns={columns.filter((column) => column !== undefined)} />
        {rows
          .filter(([, { reason }]) => reason)
          .slice(0, REASONS_SHOWN)
          .map(([name, { reason }]) => (
            <p key={name} className="hint">
              {name}: {reason}.
            </p>
          ))}
        <p className="hint">
          {describeProgram(result)}.
          {!comparison && ' Solve or simulate the net, and its values appear beside the bounds.'}
        </p>
      </Section>
      <Constraints net={net} constraints={result.constraints ?? []} measure={chosen} />
      <Fold title={`Assumptions (${result.assumptions.length})`}>
        <ul className="bounds-assumptions">
          {result.assumptions.map((line) => (
            <li key={line}>{line}</li>
          ))}
        </ul>
      </Fold>
    </>
  );
}

function formatValue(found: Comparison | undefined): ReactNode {
  if (!found) return '';
  const reach = (found.high - found.low) / 2;
  if (!(reach > 0)) return formatNumber(found.value);
  return (
    <>
      {formatNumber(found.value, 4)} <span className="bounds-reach">± {formatNumber(reach, 2)}</span>
    </>
  );
}

/** A simulated value gets twice its interval, since a bound is often met exactly. */
function isOutside({ low, high }: MeasureBounds, found: Comparison | undefined): boolean {
  if (!found) return false;
  const slack = found.high - found.low + TOLERANCE * Math.abs(found.value) + 1e-12;
  return found.value + slack < (low ?? -Infinity) || found.value - slack > (high ?? Infinity);
}
