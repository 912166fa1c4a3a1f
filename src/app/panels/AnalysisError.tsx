import type { ReactNode } from 'react';
import { hasCode } from '../../net/errors';
import { currentNet } from '../store/editor';
import { reveal } from '../store/overlay';
import { showTab, useView } from '../store/view';
import { Button } from '../ui/Button';
import { ErrorNotice, Notice } from '../ui/Notice';

/** Why an analysis failed, and what is left to try. `children` are the panel's own suggestions. */
export function AnalysisError({ error, children }: { error: unknown; children?: ReactNode }): ReactNode {
  return (
    <>
      <ErrorNotice error={error} />
      {hasCode(error, 'too-large-to-unfold') ? (
        <SmallerWays />
      ) : hasCode(error, 'records') ? (
        <ToSimulation />
      ) : (
        children
      )}
    </>
  );
}

/** For a result in which a measure has no value, since it reads the fields of tokens. */
export function FieldsLeftOut({ result }: { result: unknown }): ReactNode {
  type Measured = { measures?: Record<string, { reason?: string }>; solution?: Measured };
  const { measures, solution } = (result ?? {}) as Measured;
  const reasons = Object.values(measures ?? solution?.measures ?? {}).map(({ reason }) => reason ?? '');
  if (!reasons.some((reason) => /reads the field .* only a simulation/.test(reason))) return null;
  return (
    <>
      <Notice>
        This method counts tokens and cannot see their fields. A simulation gives the measures that read them.
      </Notice>
      <ToSimulation />
    </>
  );
}

function ToSimulation(): ReactNode {
  const isThere = useView(({ tab }) => tab === 'simulate');
  if (isThere) return null;
  return (
    <div className="row">
      <Button onClick={() => showTab('simulate')}>Go to simulation</Button>
    </div>
  );
}

/** What is left to try with a coloured net that is too large to unfold. */
function SmallerWays(): ReactNode {
  const offersBounds = useView(({ tab }) => tab !== 'bounds');
  const showClass = (): void => {
    const first = currentNet().colours?.find(({ kind }) => kind === 'class');
    if (first) reveal(first.id);
  };
  return (
    <div className="row">
      <Button onClick={showClass}>Show the colours</Button>
      {offersBounds && <Button onClick={() => showTab('bounds')}>Go to bounds</Button>}
    </div>
  );
}
