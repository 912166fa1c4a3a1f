import { InputError, unlessInvalid } from '../../../net/errors';
import type { Net, Source } from '../../../net/types';
import { checkExpression, scopeOf } from '../../expression/check';
import { BLANKS, type Answers, type Blank, type NumberBlank } from './answers';
import type { Question } from './question';
import { isCounted, Phrases, pickedIn } from './phrases';
import { valuesOf } from './token-phrases';

export function blanksOf({ blanks }: Question): Blank[] {
  return Object.keys(blanks) as Blank[];
}

export function numbersOf({ numbers = {} }: Question): NumberBlank[] {
  return Object.keys(numbers) as NumberBlank[];
}

/** The measure that the answers make, or what is wrong with them. Undefined while some are missing. */
export function measureFor(
  net: Net,
  question: Question,
  answers: Answers,
): { name: string; expression: Source } | { fault: string } | undefined {
  const [blanks, picked] = [blanksOf(question), (blank: Blank) => pickedIn(net, answers, blank)];
  const counted = blanks.filter((blank) => BLANKS[blank].test && picked(blank).some(isCounted));
  const numbers = numbersOf(question).map((blank) =>
    checkExpression(scopeOf(net), 'parameter', answers.numbers[blank]),
  );
  const counts = counted.map((blank) => checkExpression(scopeOf(net), 'tokens', answers.fillings[blank].count));
  if (blanks.some((blank) => blank !== question.optional && picked(blank).length === 0)) return undefined;
  // A number's own field shows its mistake.
  if ([...numbers, ...counts].some(Boolean)) return undefined;
  return unlessInvalid(
    () => {
      const expression = question.write(new Phrases(net, question.whole ? withoutColours(answers) : answers));
      const problem = checkExpression(scopeOf(net), 'measure', expression);
      if (problem) throw new InputError(problem);
      const first = picked(blanks[0])[0].value.name.replace(/\P{ID_Continue}+/gu, '_');
      return { name: question.name.replace('*', first), expression };
    },
    ({ problems }) => ({ fault: problems[0].message }),
  );
}

/** Several, where the question is asked of each class of tokens. */
export function measuresFor(net: Net, question: Question, answers: Answers): ReturnType<typeof measureFor>[] {
  const { tested, values } = new Phrases(net, answers).tokens;
  if (!question.tokens || !tested || !valuesOf(tested.type)) return [measureFor(net, question, answers)];
  return values.map((value) => {
    const made = measureFor(net, question, { ...answers, token: { ...answers.token, value } });
    return made && 'name' in made ? { ...made, name: `${made.name}_${value.replace(/\P{ID_Continue}+/gu, '')}` } : made;
  });
}

function withoutColours({ fillings, ...answers }: Answers): Answers {
  const picked = fillings.places.picked.map((each) => ({ ...each, colours: '' }));
  return { ...answers, fillings: { ...fillings, places: { ...fillings.places, picked } } };
}
