import { useMemo, type ReactNode } from 'react';
import { describeProgress, queueReport } from '../../../reports/queueing';
import type { QueueResult } from '../../../generators/queueing/types';
import type { Report } from '../../../reports/report';
import { SelectField, TextField } from '../../ui/Field';
import { Answers } from '../parts/Answers';
import { Examples } from '../parts/Examples';
import { problemAt, QUICK, useLive } from '../parts/live';
import { OpenAsNet } from '../parts/OpenAsNet';
import { StarterLayout } from '../parts/StarterLayout';
import { EXAMPLES, fieldsOf, inputOf, useAnswers, useDraft, type Draft, type Side } from './store';

type TextKey = Exclude<keyof Draft, 'byLevel'>;

const SIDES = {
  arrival: {
    rate: ['Arrival rate', 'Jobs in a unit of time. With finite sources, from each idle one.'],
    cv: ['Arrival cv', 'Standard deviation over mean, of the times between arrivals.'],
    time: ['Or the distribution of the times between arrivals', 'Such as uniform(1, 3) or lognormal(0, 0.5).'],
  },
  service: {
    rate: ['Service rate', 'Of one server: 1 over the mean time. Fractions such as 1/3 will do.'],
    cv: ['Service cv', 'Standard deviation over mean, of the service times.'],
    time: ['Or the distribution of the service times', 'Such as uniform(1, 3) or lognormal(0, 0.5).'],
  },
};

const reportOf = (result: QueueResult): Report => queueReport(result, true);

export default function QueueForm(): ReactNode {
  const draft = useDraft();
  const input = useMemo(() => ({ ...inputOf(draft), ...QUICK }), [draft]);
  const live = useLive(useAnswers, input);
  const field = (key: TextKey, [label, hint]: string[], disabled = false): ReactNode => (
    <TextField
      label={label}
      hint={hint}
      error={problemAt(live, key)}
      value={disabled ? '' : draft[key]}
      disabled={disabled}
      onChange={(text) => useDraft.setState({ [key]: text })}
    />
  );
  const times = (side: Side): ReactNode => {
    const { rate, cv, time } = fieldsOf(draft, side);
    return (
      <>
        <div className="fields">
          {field(side, SIDES[side].rate, !rate)}
          {(cv || time) && field(`${side}Cv`, SIDES[side].cv, !cv)}
        </div>
        {time && field(`${side}Time`, SIDES[side].time)}
      </>
    );
  };
  const kendall = (
    <>
      {field('kind', [
        'Kendall notation',
        'Arrivals / service / servers / capacity / sources; the last two may be left out, or inf. ' +
          'M is exponential, D fixed, E3 Erlang with 3 stages, H2 hyperexponential and G general.',
      ])}
      {times('arrival')}
      {times('service')}
    </>
  );
  const levels = (
    <>
      {field('births', ['Birth rates', 'An expression in the level n, or a list from level 0 such as 3, 2, 1.'])}
      {field('deaths', ['Death rates', 'Likewise, from level 1. Three servers of rate 2 are 2 * min(n, 3).'])}
      {field('capacity', ['Capacity', 'The highest level. Leave it empty for none, or for the end of a list.'])}
    </>
  );
  return (
    <StarterLayout
      input={
        <>
          <Examples examples={EXAMPLES} model={draft} onChoose={(model) => useDraft.setState(model, true)} />
          <SelectField
            label="Described by"
            value={draft.byLevel ? 'levels' : 'kendall'}
            options={{ kendall: 'Arrivals and servers', levels: 'Birth and death rates by level' }}
            onChange={(kind) => useDraft.setState({ byLevel: kind === 'levels' })}
          />
          {draft.byLevel ? levels : kendall}
        </>
      }
      actions={<OpenAsNet live={live} builder="queueNet" input={input} />}
    >
      <Answers live={live} describe={describeProgress} reportOf={reportOf} />
    </StarterLayout>
  );
}
