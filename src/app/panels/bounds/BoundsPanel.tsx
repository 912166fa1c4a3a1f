import type { ReactNode } from 'react';
import { describeProgress } from '../../../reports/bounds';
import { useEditor } from '../../store/editor';
import { JobFrame } from '../JobFrame';
import './bounds.css';
import { Knowledge } from './Knowledge';
import { Results } from './Results';
import { startBounds, useBounds } from './store';

export default function BoundsPanel(): ReactNode {
  const job = useBounds();
  const { input, progress, result } = job;
  // Facts are no part of a net's meaning, so the frame cannot see that they have changed.
  const sameFacts = useEditor(({ net }) => (net.facts ?? []).join('\n') === (input?.net.facts ?? []).join('\n'));
  return (
    <div className="bounds">
      <JobFrame
        job={input && !sameFacts ? { ...job, hash: 'other facts' } : job}
        action="Find bounds"
        onStart={startBounds}
        settings={<Knowledge />}
        doing={progress && describeProgress(progress)}
        share={progress && progress.done / progress.total}
        invitation="Finds a lower and an upper bound on each long-run measure from the arcs and the mean delays alone. It needs no state space, so it works at any size."
      >
        {input && result && <Results net={input.net} result={result} />}
      </JobFrame>
    </div>
  );
}
