import { Pause, Play, Square } from 'lucide-react';
import { Suspense, type ReactNode } from 'react';
import { isBusy, useStale, type JobControl } from '../store/job-store';
import { OutOfDate } from '../store/overlay';
import { useProblems } from '../store/problems';
import { Button } from '../ui/Button';
import { Notice, ProblemsNotice } from '../ui/Notice';
import { AnalysisError, FieldsLeftOut } from './AnalysisError';
import { NoNet, useNoNet } from './NoNet';

interface JobFrameProps {
  job: JobControl & { input?: object; result?: unknown };
  /** What the form holds. A result is out of date while that is not what it held at the start. */
  form?: unknown;
  /** The same, from a panel that stores its results and so must tell for itself. */
  otherSettings?: boolean;
  /** The verb on the button, such as "Solve". */
  action: string;
  onStart: () => void;
  /** A setting has a mistake. */
  blocked?: boolean;
  /** The job awaits checkpoints. */
  pausable?: boolean;
  /** Under the button. */
  settings?: ReactNode;
  /** What the job is doing now. */
  doing?: string;
  /** From 0 to 1, when that is known. */
  share?: number;
  /** What the button will find, shown before the first run. */
  invitation: string;
  /** What is left to try when the job has failed. */
  otherWays?: ReactNode;
  /** Results so far. */
  children?: ReactNode;
}

/** The layout that every job shares: its buttons, settings, progress and errors, and a mark on stale results. */
export function JobFrame(props: JobFrameProps): ReactNode {
  const { job, form, otherSettings, settings, invitation, otherWays, children } = props;
  const problems = useProblems();
  const stale = useStale(job.hash);
  const outdated = isUnderOtherSettings(job.input, form) || otherSettings === true || stale;
  const empty = useNoNet();
  const hasResults = Boolean(children);
  return (
    <div className="stack">
      <JobButtons {...props} blocked={props.blocked === true || empty || problems.length > 0} />
      {problems.length > 0 && <ProblemsNotice problems={problems} />}
      {empty ? <NoNet /> : settings}
      {job.status === 'idle' && !empty && <p className="empty">{invitation}</p>}
      {job.status === 'failed' && !stale && <AnalysisError error={job.error}>{otherWays}</AnalysisError>}
      {job.status === 'cancelled' && !stale && (
        <Notice>Cancelled{hasResults ? ' before it had finished.' : '.'}</Notice>
      )}
      {outdated && (hasResults || isBusy(job.status)) && (
        <Notice tone="warning">
          Out of date: {stale ? 'the net has' : 'the settings have'} changed since this was started.
        </Notice>
      )}
      {!outdated && <FieldsLeftOut result={job.result} />}
      {hasResults && (
        <div className={outdated ? 'stack stale' : 'stack'}>
          <OutOfDate value={outdated}>
            <Suspense>{children}</Suspense>
          </OutOfDate>
        </div>
      )}
    </div>
  );
}

/** By a job's input: its form when the frame first saw it, which is when it started. */
const formsAtStart = new WeakMap<object, string>();

function isUnderOtherSettings(input: object | undefined, form: unknown): boolean {
  if (!input) return false;
  // A field that was emptied again is as one never typed in, and the order in which they were typed is no matter.
  const tidy = (_: string, value: unknown): unknown =>
    typeof value === 'string'
      ? value.trim() || undefined
      : value?.constructor === Object
        ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => a.localeCompare(b)))
        : value;
  const now = JSON.stringify([form], tidy);
  if (!formsAtStart.has(input)) formsAtStart.set(input, now);
  return formsAtStart.get(input) !== now;
}

function JobButtons({ job, action, onStart, blocked, pausable, doing, share }: JobFrameProps): ReactNode {
  const [busy, paused] = [isBusy(job.status), job.status === 'paused'];
  // One button starts and cancels, so that the keyboard's focus stays on it.
  return (
    <div className="job-buttons">
      <Button
        look={busy ? 'plain' : 'primary'}
        icon={busy ? Square : Play}
        disabled={!busy && blocked}
        onClick={busy ? job.cancel : onStart}
      >
        {busy ? 'Cancel' : action}
      </Button>
      {busy && pausable && (
        <Button icon={paused ? Play : Pause} onClick={paused ? job.resume : job.pause}>
          {paused ? 'Resume' : 'Pause'}
        </Button>
      )}
      {busy && (
        <div className="job-progress">
          <span className="hint">{paused ? 'Paused' : (doing ?? 'Starting…')}</span>
          <progress aria-label="Progress" value={share ?? (paused ? 0 : undefined)} />
        </div>
      )}
    </div>
  );
}
