import type { ReactNode } from 'react';
import { describeEnding, type Ended } from '../../../reports/simulation';
import { ResultWarnings } from '../../files/Caveats';
import { Notice } from '../../ui/Notice';
import { asSentence } from '../../../net/words';

/** Why a run stopped, and what to know before trusting it. */
export function Ending({ result }: { result: Ended }): ReactNode {
  return (
    <>
      <Notice tone={result.stopReason === 'limit' ? 'warning' : 'good'}>
        {describeEnding(result)} {result.limit && asSentence(result.limit)}
      </Notice>
      <ResultWarnings warnings={result.warnings} />
    </>
  );
}
