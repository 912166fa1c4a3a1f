import { ArrowLeft } from 'lucide-react';
import { useEffect, useMemo, useRef, useState, type ReactNode, type SyntheticEvent } from 'react';
import { addMeasure } from '../../../net/edit/definitions';
import { freshId } from '../../../net/edit/fresh';
import type { Id, Measure, Net, Source } from '../../../net/types';
import { asSentence } from '../../../net/words';
import { setTool } from '../../canvas/tools/machine';
import { ExpressionField } from '../../expression/ExpressionField';
import { edit, select, useEditor } from '../../store/editor';
import { useShown } from '../../store/overlay';
import { Button } from '../../ui/Button';
import { Section } from '../../ui/Section';
import { MeasureReading } from '../MeasureReading';
import { FIRST_FIELD, focusInspector, stopAsking, useUndrawnNet } from '../state';
import { BLANKS } from './answers';
import { BlankFields } from './BlankFields';
import { QUESTIONS } from './catalogue';
import type { Question } from './question';
import { TokenBlanks } from './TokenBlanks';
import { blanksOf, measuresFor, numbersOf } from './measure';
import { pickedIn } from './phrases';
import './questions.css';
import { ask, innerChoice, pick, useAsking } from './store';

/** Writes a measure from a question in words, and from the nodes that the user points at. */
export default function Questions(): ReactNode {
  const [question, setQuestion] = useState<Question>();
  const hasRecords = useUndrawnNet().colours?.some(({ kind }) => kind === 'record');
  const groups = Object.entries(QUESTIONS).filter(([, [first]]) => hasRecords === true || !first.tokens);
  const frame = useRef<HTMLDivElement>(null);
  useEffect(
    () => frame.current?.querySelector<HTMLElement>('.question, .blank[data-active=true] .row button')?.focus(),
    [question],
  );
  const choose = (chosen: Question): void => {
    const { level: net, selection } = useEditor.getState();
    const nodes = [...net.places, ...net.transitions].flatMap(({ id }) => (selection.has(id) ? id : []));
    ask(chosen, nodes);
    select([]);
    setTool('select');
    setQuestion(chosen);
  };
  return (
    <div ref={frame} key={question?.title} className="inspector-body">
      <Button
        className="small to-net"
        look="quiet"
        icon={ArrowLeft}
        onClick={question ? () => setQuestion(undefined) : stopAsking}
      >
        Back
      </Button>
      {question ? (
        <QuestionForm question={question} />
      ) : (
        groups.map(([group, questions]) => (
          <Section key={group} title={group}>
            {questions.map((each) => (
              <button key={each.title} type="button" className="question" onClick={() => choose(each)}>
                <b>{each.title}</b> <span className="hint">{each.asks}</span>
              </button>
            ))}
          </Section>
        ))
      )}
    </div>
  );
}

function QuestionForm({ question }: { question: Question }): ReactNode {
  const [net, answers] = [useUndrawnNet(), useAsking()];
  const { active = blanksOf(question)[0], numbers } = answers;
  const all = useMemo(() => measuresFor(net, question, answers), [net, question, answers]);
  const [made] = all;
  const measure = made && 'expression' in made ? made : undefined;
  const twinOf = (source?: Source): Measure | undefined => net.measures.find(({ expression }) => expression === source);
  const fresh = all.flatMap((each) => (each && 'expression' in each && !twinOf(each.expression) ? each : []));
  const twin = fresh.length === 0 ? twinOf(measure?.expression) : undefined;
  const picking = useMemo(() => {
    const kinds = BLANKS[active].takes.flatMap((kind) => (kind === 'define' ? [] : `${kind}s`)).join(' or ');
    const picked = new Set<Id>(
      blanksOf(question).flatMap((blank) =>
        pickedIn(net, answers, blank).map(({ id, within }) => within.at(0)?.id ?? id),
      ),
    );
    const prompt = `${question.blanks[active] ?? ''}: click ${kinds}, or use J, K and Enter.`;
    return { prompt, picked, pick, stop: stopAsking };
  }, [net, question, answers, active]);
  useShown('picking', picking);
  const { box } = answers;
  useShown(
    'choice',
    useMemo(() => (box === undefined ? undefined : innerChoice(box, question)), [box, question]),
  );
  const submit = (event: SyntheticEvent): void => {
    event.preventDefault();
    if (!measure || twin) return;
    const ids = fresh.map(() => freshId());
    const add = (before: Net): Net =>
      fresh.reduce((next, { name, expression }, at) => addMeasure(next, ids[at], name, expression), before);
    edit('Add a measure', add, { select: ids });
    focusInspector('properties', ...FIRST_FIELD);
  };
  return (
    <form className="asking" onSubmit={submit}>
      <Section title={question.title} hint={question.asks}>
        {blanksOf(question).map((blank) => (
          <BlankFields key={blank} net={net} question={question} blank={blank} />
        ))}
        {question.tokens && <TokenBlanks net={net} about={question.tokens} />}
        {numbersOf(question).map((blank) => (
          <ExpressionField
            key={blank}
            label={question.numbers?.[blank] ?? ''}
            quantity="parameter"
            value={numbers[blank]}
            onChange={(text) => useAsking.setState({ numbers: { ...numbers, [blank]: text } })}
          />
        ))}
        {question.note && <p className="hint">{question.note}</p>}
        <div className="stack written" role="status">
          {!made && <p className="hint">Click nodes on the canvas, or pick them here, and fill in the rest.</p>}
          {made && 'fault' in made && <p className="field-error">{asSentence(made.fault)}</p>}
          {measure && <code>{measure.expression}</code>}
          {measure && <MeasureReading expression={measure.expression} isDraft />}
          {measure && all.length > 1 && <p className="hint">And one like it for each other value.</p>}
          {twin && <p>The net has this measure already, as {twin.name}.</p>}
        </div>
        <div className="row submit">
          <Button type="submit" look="primary" disabled={!measure || twin !== undefined}>
            {fresh.length > 1 ? `Add ${fresh.length} measures` : 'Add the measure'}
          </Button>
          <Button onClick={stopAsking}>Cancel</Button>
        </div>
      </Section>
    </form>
  );
}
