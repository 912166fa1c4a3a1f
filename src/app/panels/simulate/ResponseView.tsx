import type { ReactNode } from 'react';
import { responseReport } from '../../../reports/response';
import { ReportView } from '../../report/ReportView';
import JobQuestion from './JobQuestion';
import { useResponse } from './runs';
import { SAMPLING } from '../../../options/sampling';

export default function ResponseView(): ReactNode {
  const { input, progress, result } = useResponse();
  const latest = result ?? progress;
  if (!input || !latest) return null;
  return (
    <>
      {result?.answers && <JobQuestion advice={result.answers} />}
      <ReportView
        report={responseReport(latest, { ...input, confidence: input.confidence ?? SAMPLING.confidence.default })}
        net={input.net}
        savable={result !== undefined}
      />
    </>
  );
}
