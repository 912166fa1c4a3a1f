import type { ReactNode } from 'react';
import type { Net } from '../../../net/types';
import { ExpressionField } from '../../expression/ExpressionField';
import { SelectField } from '../../ui/Field';
import { EACH_VALUE, type TokenAnswers } from './answers';
import { Phrases } from './phrases';
import type { Question } from './question';
import { useAsking } from './store';
import { valuesOf } from './token-phrases';

const RELATIONS = {
  '<': 'less than',
  '<=': 'at most',
  '=': 'exactly',
  '!=': 'other than',
  '>=': 'at least',
  '>': 'more than',
};

function answer(change: Partial<TokenAnswers>): void {
  useAsking.setState(({ token }) => ({ token: { ...token, ...change } }));
}

/** Which field a question is about, and which tokens count. */
export function TokenBlanks({ net, about }: { net: Net; about: NonNullable<Question['tokens']> }): ReactNode {
  const answers = useAsking();
  const { tokens } = new Phrases(net, answers);
  const { fields, numbers, tested, values } = tokens;
  const [label, field] = [about.time ?? about.amount, tokens.chosen(about.time ? 'time' : 'amount')];
  const own = tested && valuesOf(tested.type);
  if (fields.length === 0) return null;
  return (
    <>
      {label && field !== undefined && (
        <SelectField label={label} value={field} options={numbers} onChange={(chosen) => answer({ field: chosen })} />
      )}
      <SelectField<string>
        label="Which tokens"
        value={tested?.name ?? ''}
        options={{ '': 'All', ...Object.fromEntries(fields.map(({ name }) => [name, `By ${name}`])) }}
        onChange={(chosen) => answer({ tested: chosen, value: EACH_VALUE })}
      />
      {own && (
        <SelectField<string>
          label={`Whose ${tested.name} is`}
          value={values.length > 1 ? EACH_VALUE : values[0]}
          options={{
            [EACH_VALUE]: 'Each in turn: a measure apiece',
            ...Object.fromEntries(own.map((each) => [each, each])),
          }}
          onChange={(value) => answer({ value })}
        />
      )}
      {tested && !own && (
        <div className="arguments">
          <SelectField
            label={`Whose ${tested.name} is`}
            value={answers.token.relation}
            options={RELATIONS}
            onChange={(relation) => answer({ relation })}
          />
          <ExpressionField
            label="Value"
            quantity="parameter"
            value={answers.token.value}
            onChange={(value) => answer({ value })}
          />
        </div>
      )}
    </>
  );
}
