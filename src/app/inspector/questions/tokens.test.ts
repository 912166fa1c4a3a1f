import { expect, it } from 'vitest';
import { parseSpn } from '../../../formats/spn/read';
import { noAnswers } from './answers';
import { QUESTIONS } from './catalogue';
import { measuresFor } from './measure';

const net = parseSpn(`colour Kind = {gold, basic}
record Job = {size: real, kind: Kind, born: real}
var j, k: Job
param t = 1
place q: Job; capacity 5
place plain
transition arrive: -> <Job(born: now)> q
transition serve: <j> q -> plain
transition quit: <j> q ->
transition pair: <k> q + <j> q ->
transition other: <k> q ->`);

function asked(title, names, token = {}) {
  const question = Object.values(QUESTIONS)
    .flat()
    .find((each) => each.title === title);
  const answers = noAnswers();
  const [blank] = Object.keys(question.blanks);
  const picked = [...net.places, ...net.transitions].flatMap(({ id, name }) =>
    names.includes(name) ? { id, colours: '' } : [],
  );
  const fillings = { ...answers.fillings, [blank]: { ...answers.fillings[blank], picked } };
  const numbers = { ...answers.numbers, limit: '3' };
  return measuresFor(net, question, { fillings, numbers, token: { ...answers.token, ...token } }).map((made) =>
    'fault' in made ? made.fault : `${made.name} = ${made.expression}`,
  );
}

it.each([
  ['Percentile of a token’s time', ['serve', 'quit'], {}, ['percentile_serve = Q{0.99, now - j.born AT serve + quit}']],
  [
    'Mean time of a token',
    ['serve'],
    { tested: 'j.kind' },
    [
      'time_serve_gold = E{now - j.born AT serve IF j.kind = gold}',
      'time_serve_basic = E{now - j.born AT serve IF j.kind = basic}',
    ],
  ],
  [
    'Share of late tokens',
    ['pair'],
    { field: 'j.born', tested: 'k.size', value: 't + 1' },
    ['late_pair = P{now - j.born > 3 AT pair IF k.size < (t + 1)}'],
  ],
  ['Mean of a field', ['serve'], {}, ['field_serve = E{j.size AT serve}']],
  [
    'Throughput of some tokens',
    ['serve'],
    { tested: 'j.kind', value: 'gold' },
    ['throughput_serve_gold = X{serve[j.kind = gold]}'],
  ],
  [
    'Tokens that meet a condition',
    ['q'],
    { tested: 'size', relation: '>=', value: '2' },
    ['mean_q = E{#q[size >= 2]}'],
  ],
  [
    'Total of a field',
    ['q'],
    { tested: 'kind', value: 'gold' },
    ['total_q_gold = E{sum(t_ in q: if(t_.kind = gold, t_.size, 0))}'],
  ],
  ['Blocking', ['q'], {}, ['full_q = P{#q = 5}']],
  ['Mean response time', ['q'], {}, ['time_q = E{#q} / (X{serve} + X{quit} + 2 * X{pair} + X{other})']],
  ['Mean time of a token', ['arrive'], {}, ['arrive has no variable for tokens with data']],
  ['Total of a field', ['plain'], {}, ['plain holds no tokens with data']],
  ['Mean time of a token', ['serve', 'other'], {}, [expect.stringContaining('by the same variable')]],
])('%s, of %j with %j', (title, names, token, expected) => {
  expect(asked(title, names, token)).toEqual(expected);
});
