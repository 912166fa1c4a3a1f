import type { ReactNode } from 'react';
import type { Advice } from '../../../net/errors';
import { TAKINGS, type Taking } from '../../../options/response';
import { useEditor } from '../../store/editor';
import { flatNodes } from '../../store/scopes';
import { Button } from '../../ui/Button';
import { Checkbox } from '../../ui/Field';
import { startStudy } from './runs';
import { setTexts, useSettings } from './settings';

/** Asks what the arcs leave open about a job, and starts the run again with the answer. */
export default function JobQuestion({ advice }: { advice: Advice[] }): ReactNode {
  const offered = advice.flatMap((each) =>
    typeof each === 'object' && 'change' in each && each.change === 'give' ? each : [],
  );
  const answers = offered.flatMap(({ option, value }) => (option === 'takes' ? String(value) : []));
  return answers.length > 0 ? <WhichJob answers={answers} /> : <WhichPlaces />;
}

/** Each answer is written as `serve=random`. */
function WhichJob({ answers }: { answers: string[] }): ReactNode {
  const split = answers[0].lastIndexOf('=') + 1;
  const question = `Which job does ${answers[0].slice(0, split - 1)} take?`;
  const give = (answer: string): void => {
    const others = listIn(useSettings.getState().texts.takes).filter(
      (each) => !each.trim().startsWith(answer.slice(0, split)),
    );
    setTexts({ takes: [...others, answer] });
    startStudy();
  };
  return (
    <div className="stack" role="group" aria-label={question}>
      <strong>{question}</strong>
      <div className="row">
        {answers.map((answer) => (
          <Button key={answer} onClick={() => give(answer)}>
            {TAKINGS[answer.slice(split) as Taking]}
          </Button>
        ))}
      </div>
    </div>
  );
}

function WhichPlaces(): ReactNode {
  const places = useEditor(({ net }) => (net.instances && flatNodes(net)?.places) ?? net.places);
  const chosen = listIn(useSettings(({ texts }) => texts.jobPlaces)).map((name) => name.trim());
  const tick = (name: string, on: boolean): void => {
    const names = on ? [...chosen, name] : chosen.filter((each) => each !== name);
    setTexts({ jobPlaces: names.length > 0 ? names : undefined });
  };
  return (
    <div className="stack" role="group" aria-label="In which places is a token the job?">
      <strong>In which places is a token the job?</strong>
      <div className="row">
        {places.map(({ id, name }) => (
          <Checkbox key={id} label={name} checked={chosen.includes(name)} onChange={(on) => tick(name, on)} />
        ))}
      </div>
      <div className="row">
        <Button disabled={chosen.length === 0} onClick={startStudy}>
          Follow these tokens
        </Button>
      </div>
    </div>
  );
}

function listIn(text: string | string[] | undefined): string[] {
  return [text ?? []].flat();
}
