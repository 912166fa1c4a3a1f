import { useState, type ReactNode, type SyntheticEvent } from 'react';
import type { Question } from '../../formats/questions';
import { parseNumber } from '../../net/numbers';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { TextField } from '../ui/Field';
import { asSentence } from '../../net/words';
import { chooseFiles } from './open';
import type { Asking } from './state';

type Props<Kind> = Omit<Extract<Asking, { asks: Kind }>, 'asks'>;

const TITLES: Record<Question['option'], string> = { net: 'Which net', dialect: 'Which tool wrote' };
const TOOLS: Partial<Record<string, string>> = { prom: 'ProM' };

export function QuestionDialog({ asking }: { asking: Asking }): ReactNode {
  if (asking.asks === 'choice') return <ChoiceDialog {...asking} />;
  return asking.asks === 'values' ? <ValuesDialog {...asking} /> : <DefDialog {...asking} />;
}

function ChoiceDialog({ source, question: { option, message, choices }, answer }: Props<'choice'>): ReactNode {
  return (
    <Dialog title={`${TITLES[option]} ${option === 'net' ? 'of ' : ''}${source}?`} onClose={() => answer()}>
      <p>{asSentence(message)}</p>
      <ul className="choices stack">
        {choices.map(({ value, meaning }) => (
          <li key={value}>
            <button type="button" onClick={() => answer(value)}>
              <strong>{option === 'dialect' ? (TOOLS[value] ?? value) : value}</strong>
              {meaning && <span className="muted">{asSentence(meaning)}</span>}
            </button>
          </li>
        ))}
      </ul>
    </Dialog>
  );
}

function ValuesDialog({ source, names, answer }: Props<'values'>): ReactNode {
  const [texts, setTexts] = useState(names.map(() => ''));
  const [tried, setTried] = useState(false);
  const isBad = (text: string): boolean => Number.isNaN(parseNumber(text));
  const submit = (event: SyntheticEvent): void => {
    event.preventDefault();
    setTried(true);
    if (!texts.some(isBad)) answer(Object.fromEntries(names.map((name, at) => [name, texts[at].trim()])));
  };
  return (
    <Dialog title={`Values for ${source}`} onClose={() => answer()}>
      <form className="stack" onSubmit={submit}>
        <p>The file leaves these parameters open. You can change them later.</p>
        {names.map((name, at) => (
          <TextField
            key={name}
            label={name}
            autoFocus={at === 0}
            value={texts[at]}
            error={
              tried && isBad(texts[at]) ? 'Write a number, with a point for decimals, such as 3 or 0.5.' : undefined
            }
            onChange={(text) => setTexts(texts.with(at, text))}
          />
        ))}
        <div className="row dialog-buttons">
          <Button look="primary" type="submit">
            Open
          </Button>
        </div>
      </form>
    </Dialog>
  );
}

function DefDialog({ source, answer }: Props<'def'>): ReactNode {
  return (
    <Dialog title={`Is there a .def file for ${source}?`} onClose={() => answer()}>
      <p>
        GreatSPN keeps measures and some delays in a .def file beside the net. Next time, you can choose or drop both
        files together.
      </p>
      <div className="row dialog-buttons">
        <Button onClick={() => answer([])}>Open without it</Button>
        <Button look="primary" onClick={() => chooseFiles(answer)}>
          Choose the .def file…
        </Button>
      </div>
    </Dialog>
  );
}
