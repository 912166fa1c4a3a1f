import type { ReactNode } from 'react';
import type { JobName, JobProgress } from '../../../jobs/run-job';
import { ErrorNotice, Notice } from '../../ui/Notice';
import { asSentence } from '../../../net/words';
import type { Live } from './live';

/** Significant digits in the tables of every form. A saved table has all. */
export const DIGITS = 6;

interface AnswersProps<Name extends JobName> {
  live: Live<Name>;
  /** What stands in place of answers while the form is blank. */
  invitation?: string;
  describe: (progress: JobProgress<Name>) => string;
  /** One sentence on the result, and its warnings. */
  summary: string | undefined;
  warnings: string[] | undefined;
  children: ReactNode;
}

/** A line that says how the answers were got or how far the job is, and under it the error or the answers. */
export function Answers<Name extends JobName>(props: AnswersProps<Name>): ReactNode {
  const { live, invitation, describe, summary, warnings = [], children } = props;
  const { job, error, current } = live;
  if (live.blank) return <p className="empty">{invitation}</p>;
  const { progress, input } = job;
  return (
    <>
      <p className="hint starter-status">
        {job.status === 'running' && progress !== undefined ? (
          <Offer text={describe(progress)} label="Cancel" run={job.cancel} />
        ) : live.stopped && input !== undefined ? (
          <Offer text="Cancelled." label="Start again" run={() => job.start(input)} />
        ) : current ? (
          summary
        ) : (
          'Working…'
        )}
      </p>
      <div className="stack starter-answers" aria-busy={!current}>
        {error !== undefined && <ErrorNotice error={error} />}
        {warnings.length > 0 && (
          <Notice tone="warning">
            {warnings.map((warning) => (
              <p key={warning}>{asSentence(warning)}</p>
            ))}
          </Notice>
        )}
        {children}
      </div>
    </>
  );
}

function Offer({ text, label, run }: { text: string; label: string; run: () => void }): ReactNode {
  return (
    <>
      {text}{' '}
      <button type="button" className="link" onClick={run}>
        {label}
      </button>
    </>
  );
}
