import type { ReactNode } from 'react';
import { objectionTo } from '../../../engine/simulation/types';
import { describeEnding, type Ended } from '../../../reports/simulation';
import { ResultWarnings } from '../../files/Caveats';
import { Notice } from '../../ui/Notice';
import { asSentence } from '../../../net/words';

/** Why a run stopped, and what to know before trusting it. */
export function Ending({ result }: { result: Ended }): ReactNode {
  const objection = objectionTo(result);
  return (
    <>
      <Notice tone={objection ? 'warning' : 'good'}>
        {describeEnding(result)} {objection && asSentence(objection)}
      </Notice>
      <ResultWarnings warnings={result.warnings} />
    </>
  );
}
