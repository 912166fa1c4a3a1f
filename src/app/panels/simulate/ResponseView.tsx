import type { ReactNode } from 'react';
import { DEFAULTS } from '../../../engine/simulation/types';
import { responseReport } from '../../../reports/response';
import { ReportView } from '../../report/ReportView';
import { useResponse } from './runs';

export default function ResponseView(): ReactNode {
  const { input, progress, result } = useResponse();
  const latest = result ?? progress;
  if (!input || !latest) return null;
  return (
    <ReportView
      report={responseReport(latest, { ...input, confidence: input.confidence ?? DEFAULTS.confidence })}
      net={input.net}
      savable={result !== undefined}
    />
  );
}
