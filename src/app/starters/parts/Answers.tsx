import { useMemo, type ReactNode } from 'react';
import type { JobName, JobProgress, JobResult } from '../../../dispatch/run-job';
import type { Report } from '../../../reports/report';
import { ReportView, type Views } from '../../report/ReportView';
import { OutOfDate } from '../../store/overlay';
import { LinkButton } from '../../ui/Button';
import { ErrorNotice } from '../../ui/Notice';
import type { Live } from './live';
import { Question, questionIn, type OnAnswer } from './Question';

interface AnswersProps<Name extends JobName> {
  live: Live<Name>;
  /** What stands in place of answers while the form is blank. */
  invitation?: string;
  describe: (progress: JobProgress<Name>) => string;
  reportOf: (result: JobResult<Name>) => Report;
  views?: Views;
  /** Takes the user's answer to a question about the table. */
  onAnswer?: OnAnswer;
}

/** A line that says how far the job is, and under it the error or the answers. */
export function Answers<Name extends JobName>(props: AnswersProps<Name>): ReactNode {
  const { live, invitation, describe, reportOf, views, onAnswer } = props;
  const { job, result, error, current } = live;
  const report = useMemo(() => result && reportOf(result), [result, reportOf]);
  if (live.blank) return <p className="empty">{invitation}</p>;
  const { progress, input } = job;
  const question = questionIn(error);
  return (
    <>
      <p className="hint starter-status">
        {job.status === 'running' && progress !== undefined ? (
          <Offer text={describe(progress)} label="Cancel" run={job.cancel} />
        ) : live.stopped && input !== undefined ? (
          <Offer text="Cancelled." label="Start again" run={() => job.start(input)} />
        ) : (
          !current && 'Working…'
        )}
      </p>
      <div className="stack starter-answers" aria-busy={!current}>
        {question && onAnswer ? (
          <Question problem={question} onAnswer={onAnswer} />
        ) : (
          error !== undefined && <ErrorNotice error={error} />
        )}
        <OutOfDate value={!current}>{report && <ReportView report={report} views={views} />}</OutOfDate>
      </div>
    </>
  );
}

function Offer({ text, label, run }: { text: string; label: string; run: () => void }): ReactNode {
  return (
    <>
      {text} <LinkButton onClick={run}>{label}</LinkButton>
    </>
  );
}
