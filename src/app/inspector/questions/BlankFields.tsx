import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { transitionVariables } from '../../../net/colours/references';
import { listNames } from '../../../net/words';
import type { Id, Net } from '../../../net/types';
import { ExpressionField } from '../../expression/ExpressionField';
import { IconButton } from '../../ui/Button';
import { SelectField } from '../../ui/Field';
import { NodeMenu } from '../ConnectButtons';
import { BLANKS, type Answers, type Blank, type Picked } from './answers';
import type { Question } from './question';
import { hasColours, isCounted, Phrases, pickedIn } from './phrases';
import { fieldsAt } from './token-phrases';
import { offered, rowsOf } from './reach';
import { fill, toggle, useAsking } from './store';

const SENSES = { up: 'up when…', down: 'down when…' };
const SUBJECTS = { total: 'Together they hold', each: 'Each of them holds', any: 'One or more of them holds' };
const RELATIONS = { '>=': 'at least', '<=': 'at most', '=': 'exactly' };

/** One blank of a question: what is picked, and for places in a condition what they must hold. */
export function BlankFields({ net, question, blank }: { net: Net; question: Question; blank: Blank }): ReactNode {
  const answers = useAsking();
  const { of, relation, count, picked: stored } = answers.fillings[blank];
  const picked = pickedIn(net, answers, blank);
  const narrow = (id: Id, change: Partial<Picked>): void =>
    fill(blank, { picked: stored.map((old) => (old.id === id ? { ...old, ...change } : old)) });
  const activate = (): void => useAsking.setState({ active: blank });
  return (
    <fieldset className="blank stack" data-active={answers.active === blank} onFocus={activate} onClick={activate}>
      <legend>{question.blanks[blank]}</legend>
      {blank === 'system' && <Sense net={net} />}
      {picked.map((each) => (
        <div key={each.id} className="picked">
          <b>{[...each.within, each.value].map(({ name }) => name).join('.')}</b>
          {rowsOf(each).length > 0 && (
            <input
              aria-label={`Member for ${each.value.name}`}
              placeholder="all"
              title={`An index for ${listNames(rowsOf(each).map(({ name }) => name))}`}
              spellCheck={false}
              value={each.members ?? ''}
              onChange={({ target }) => narrow(each.id, { members: target.value })}
            />
          )}
          {!question.whole && !question.tokens && hasColours(each) && (
            <input
              aria-label={`Colours of ${each.value.name}`}
              placeholder={narrowingOf(each.level, each.value.id)}
              spellCheck={false}
              value={each.colours}
              onChange={({ target }) => narrow(each.id, { colours: target.value })}
            />
          )}
          <IconButton
            icon={X}
            label={`Leave out ${each.value.name}`}
            onClick={({ currentTarget }) => {
              currentTarget.closest('fieldset')?.querySelector<HTMLElement>('.row button')?.focus();
              toggle(blank, each.id);
            }}
          />
        </div>
      ))}
      <div className="row">
        {BLANKS[blank].takes
          .filter((kind) => offered(net, kind).length > 0 || kind !== 'define')
          .map((kind) => (
            <NodeMenu
              key={kind}
              label={`Pick a ${kind}`}
              nodes={offered(net, kind)}
              onChoose={(id) => picked.some((each) => each.id === id) || toggle(blank, id)}
            />
          ))}
      </div>
      {BLANKS[blank].test && picked.some(isCounted) && (
        <div className="arguments">
          {picked.length > 1 && (
            <SelectField label="Counted how" value={of} options={SUBJECTS} onChange={(of) => fill(blank, { of })} />
          )}
          <SelectField
            label={picked[0].kind === 'define' ? 'Holds for' : 'Holds'}
            value={relation}
            options={RELATIONS}
            onChange={(relation) => fill(blank, { relation })}
          />
          <ExpressionField
            label={picked[0].kind === 'define' ? 'Members' : 'Tokens'}
            quantity="tokens"
            value={count}
            onChange={(count) => fill(blank, { count })}
          />
        </div>
      )}
    </fieldset>
  );
}

function narrowingOf(net: Net, node: Id): string {
  const name = fieldsAt(net, node).at(0)?.name ?? transitionVariables(net).get(node)?.at(0);
  return name === undefined ? 'all colours' : `any, or ${name} = …`;
}

function Sense({ net }: { net: Net }): ReactNode {
  const { sense } = new Phrases(net, useAsking());
  return (
    <SelectField<string>
      label="Is"
      value={sense ?? ''}
      options={sense ? SENSES : { '': 'up, or down, when…', ...SENSES }}
      onChange={(chosen) => useAsking.setState({ sense: chosen as Answers['sense'] })}
    />
  );
}
