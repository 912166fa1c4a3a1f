import type { ReactNode } from 'react';
import { describeProgress, reachReport } from '../../../reports/states';
import { quoteName } from '../../../net/expression/tokens';
import { ExpressionField } from '../../expression/ExpressionField';
import { currentNet, useEditor } from '../../store/editor';
import { isBusy, useStale } from '../../store/job-store';
import { useProblems } from '../../store/problems';
import { Button } from '../../ui/Button';
import { ErrorNotice } from '../../ui/Notice';
import { Section } from '../../ui/Section';
import { searchSettings, useReach, useSettings, useSought } from './store';
import { ReportView } from '../../report/ReportView';
import { readForm } from '../../../options/form';
import { STATES } from '../../../options/states';

export function Reach(): ReactNode {
  const { condition } = useSought();
  const form = readForm(STATES, useSettings());
  const { status, hash, input, progress, result, error, start, cancel } = useReach();
  const example = useEditor(({ net }) => net.places.at(0)?.name);
  const blocked = useProblems().length > 0 || condition.trim() === '' || !form.isSound;
  const current = !useStale(hash) && input?.condition === condition;
  const busy = isBusy(status);
  if (example === undefined) return null;
  return (
    <Section title="Can it be reached?">
      <ExpressionField
        label="Condition"
        hint="Looks for a reachable marking, tangible or vanishing, that satisfies it."
        placeholder={`#${quoteName(example)} >= 2`}
        quantity="guard"
        value={condition}
        onChange={(text) => useSought.setState({ condition: text })}
      />
      <div className="row">
        <Button
          disabled={!busy && blocked}
          onClick={busy ? cancel : () => start({ net: currentNet(), condition, ...searchSettings() })}
        >
          {busy ? 'Stop the search' : 'Search'}
        </Button>
        {busy && progress && <span className="hint">{describeProgress(progress)}</span>}
      </div>
      {current && status === 'failed' && <ErrorNotice error={error} />}
      {current && result && <ReportView report={reachReport(result)} net={input.net} savable />}
    </Section>
  );
}
