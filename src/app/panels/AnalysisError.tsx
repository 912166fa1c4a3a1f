import type { ReactNode } from 'react';
import { hasCode } from '../../net/errors';
import { currentNet } from '../store/editor';
import { reveal } from '../store/overlay';
import { showTab, useView } from '../store/view';
import { Button } from '../ui/Button';
import { ErrorNotice } from '../ui/Notice';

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
