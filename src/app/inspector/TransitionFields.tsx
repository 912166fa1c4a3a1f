import type { ReactNode } from 'react';
import { DISTRIBUTIONS } from '../../net/distributions';
import { setProperty } from '../../net/edit/properties';
import { bindingArcs, recordAt, variablesOn } from '../../net/edit/record-arcs';
import { choiceOf, setTiming, type TimingChoice } from '../../net/edit/timing';
import { quoteName } from '../../net/expression/tokens';
import { outlineRecord } from '../../net/records/outline';
import { CLAUSE_NAMES, TIMING_CLAUSES, type ClauseValues, type TimingClause, clauseIn } from '../../net/timing-clauses';
import type { Arc, Net, Transition } from '../../net/types';
import { FIT_TO_DATA } from '../starters/commands';
import { edit } from '../store/editor';
import { Button } from '../ui/Button';
import { Checkbox } from '../ui/Field';
import { Fold } from '../ui/Section';
import { DelayFields } from './DelayFields';
import { ChoiceField, PropertyField } from './fields';
import { common, idsOf } from './state';

const TIMINGS: Record<TimingChoice, { label: string; hint: string }> = {
  exponential: { label: 'Exponential', hint: 'A random, memoryless delay.' },
  immediate: { label: 'Immediate', hint: 'No delay; outranks all timed ones.' },
  calendar: { label: 'Calendar', hint: 'At fixed dates, one period apart.' },
  ...DISTRIBUTIONS,
};

const LABELS = Object.fromEntries(Object.entries(TIMINGS).map(([choice, { label }]) => [choice, label]));

const WEAR: TimingClause[] = ['speed', 'aged'];
/** What a clause means while it is absent. */
const ABSENT: Partial<Record<TimingClause, string>> = { first: 'One period', speed: '1', aged: '0' };

export function TransitionFields({ net, transitions }: { net: Net; transitions: Transition[] }): ReactNode {
  const ids = idsOf(transitions);
  const choices = transitions.map(({ timing }) => choiceOf(timing));
  const choice = common(choices);
  const general = transitions.filter(({ timing }) => 'distribution' in timing);
  const clause = (name: TimingClause): ReactNode => <ClauseField key={name} name={name} transitions={transitions} />;
  const isSet = (name: TimingClause): boolean => transitions.some(({ timing }) => name in timing);
  const queues = net.colours ? ids.flatMap((id) => bindingArcs(net, id)) : [];
  const isShown = (name: TimingClause): boolean =>
    name === 'preempts' ? queues.length > 0 || isSet(name) : !WEAR.includes(name);
  const fields = ids.length === 1 ? fieldsBoundBy(net, queues) : [];
  return (
    <>
      <ChoiceField<TimingChoice>
        label="Timing"
        hint={choice ? TIMINGS[choice].hint : 'Each field below sets the transitions that have it.'}
        values={choices}
        options={LABELS as Record<TimingChoice, string>}
        step="Change the timing"
        change={(before, value) => setTiming(before, ids, value)}
      />
      {fields.length > 0 && <p className="hint wrapping">Its timing and guard may read {fields.join(', ')}.</p>}
      {general.length > 0 && <DelayFields transitions={general} />}
      {CLAUSE_NAMES.filter(isShown).map(clause)}
      {choice !== 'immediate' && choice !== 'calendar' && (
        <Button icon={FIT_TO_DATA.icon} onClick={FIT_TO_DATA.run}>
          Fit to data…
        </Button>
      )}
      <PropertyField
        ids={ids}
        property="guard"
        quantity="guard"
        label="Guard"
        placeholder="Always"
        hint="A condition to fire, such as #p < 3."
      />
      <Fold title="Wear and renewal" startOpen={WEAR.some(isSet) || transitions.some(({ restarts }) => restarts)}>
        {WEAR.map(clause)}
        <PropertyField
          ids={ids}
          property="restarts"
          quantity="restarts"
          label="Restarts"
          placeholder="Nothing"
          hint="Transitions whose clocks its firing discards, as in wear + other."
        />
      </Fold>
    </>
  );
}

function fieldsBoundBy(net: Net, arcs: Arc[]): string[] {
  return arcs.flatMap((arc) => {
    const fields = outlineRecord(recordAt(net, arc.place)?.definition ?? '') ?? [];
    return variablesOn([arc]).flatMap((name) => fields.map(([field]) => `${quoteName(name)}.${quoteName(field)}`));
  });
}

/** For those of the transitions that have the clause. */
function ClauseField({ name, transitions }: { name: TimingClause; transitions: Transition[] }): ReactNode {
  const owners = transitions.filter(({ timing }) => TIMING_CLAUSES[name].kinds.includes(timing.kind));
  const ids = idsOf(owners);
  if (ids.length === 0) return null;
  const { label, hint, standard, ...form } = clauseIn(owners[0].timing.kind, name);
  if ('quantity' in form)
    return (
      <PropertyField
        ids={ids}
        property={name}
        label={label}
        hint={hint}
        quantity={form.quantity}
        placeholder={ABSENT[name]}
      />
    );
  if ('flag' in form) {
    const set = (isOn: boolean): void =>
      edit(`Change whether it ${name}`, (net) => setProperty(net, ids, name, isOn ? 'yes' : ''));
    return (
      <div>
        <Checkbox label={label} checked={owners.every(({ timing }) => name in timing)} onChange={set} />
        <p className="hint">{hint}</p>
      </div>
    );
  }
  const values = owners.map(({ timing }) => (timing as ClauseValues)[name] ?? '');
  const words = Object.keys(form.words).map((word): [string, string] => [word, word[0].toUpperCase() + word.slice(1)]);
  const word = common(values);
  return (
    <ChoiceField
      label={label}
      hint={word ? form.words[word] : hint}
      values={values}
      options={{ ...(standard === undefined && { '': 'Automatic' }), ...Object.fromEntries(words) }}
      step={`Change the ${name} policy`}
      change={(net, value) => setProperty(net, ids, name, value)}
    />
  );
}
