import { useMemo, type ReactNode } from 'react';
import type { SolveInput, SolveResult } from '../../../jobs/solve/types';
import { solveReport } from '../../../reports/solve';
import { ReportView } from '../../report/ReportView';
import { flatNodes } from '../../store/scopes';
import { GeneratorButton, MarkingsButton } from './Exports';
import { Markings } from './Markings';
import type { Timing } from '../../../net/types';

/** Only a net of such transitions has a generator. */
const IS_MARKOVIAN: Record<Timing['kind'], boolean> = {
  exponential: true,
  immediate: true,
  general: false,
  calendar: false,
};

export function Results({ input, result }: { input: SolveInput; result: SolveResult }): ReactNode {
  const { net } = input;
  const report = useMemo(() => solveReport(result, net.measures.length > 0), [net, result]);
  const markings = (): ReactNode => (
    <>
      {result.markings && <Markings net={net} table={result.markings} />}
      <div className="row">
        <MarkingsButton input={input} />
        {(flatNodes(net)?.transitions ?? []).every(({ drawn: { timing } }) => IS_MARKOVIAN[timing.kind]) && (
          <GeneratorButton input={input} />
        )}
      </div>
    </>
  );
  return (
    <ReportView report={report} net={net} views={{ markings }} savable>
      {!result.markings && result.method === 'product-form' && result.states !== undefined && (
        <p className="hint">A product form needs no list of markings. For one, choose the method Markov chain.</p>
      )}
    </ReportView>
  );
}
