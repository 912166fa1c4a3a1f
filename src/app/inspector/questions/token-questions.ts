import type { Question } from './question';

const taken = { transitions: 'When it is taken by' };
const since = { time: 'The time since' };
const SINCE = 'The field must have been set to now, as in born: now.';

export const OF_TOKENS: Question[] = [
  {
    title: 'Mean time of a token',
    asks: 'How long since it came, on average?',
    name: 'time_*',
    blanks: taken,
    tokens: since,
    note: SINCE,
    write: ({ tokens }) => `E{now - ${tokens.field('time')}${tokens.atFirings}}`,
  },
  {
    title: 'Percentile of a token’s time',
    asks: 'Which response time is seldom passed?',
    name: 'percentile_*',
    blanks: taken,
    tokens: since,
    numbers: { percent: 'Percentile, from 0 to 100' },
    note: SINCE,
    write: ({ tokens, level }) => `Q{${level}, now - ${tokens.field('time')}${tokens.atFirings}}`,
  },
  {
    title: 'Share of late tokens',
    asks: 'How many take longer than a limit?',
    name: 'late_*',
    blanks: taken,
    tokens: since,
    numbers: { limit: 'Time allowed' },
    note: SINCE,
    write: (given) => `P{now - ${given.tokens.field('time')} > ${given.number('limit')}${given.tokens.atFirings}}`,
  },
  {
    title: 'Mean of a field',
    asks: 'What value do the tokens have as they pass?',
    name: 'field_*',
    blanks: taken,
    tokens: { amount: 'The field' },
    write: ({ tokens }) => `E{${tokens.field('amount')}${tokens.atFirings}}`,
  },
  {
    title: 'Throughput of some tokens',
    asks: 'How many of a class pass in a unit of time?',
    name: 'throughput_*',
    blanks: { transitions: 'Firings of' },
    tokens: {},
    write: ({ tokens }) => tokens.narrowed.map((each) => `X{${each}}`).join(' + '),
  },
  {
    title: 'Tokens that meet a condition',
    asks: 'How many of a class are there on average?',
    name: 'mean_*',
    blanks: { places: 'Tokens in' },
    tokens: {},
    write: ({ tokens }) => `E{${tokens.narrowed.map((each) => `#${each}`).join(' + ')}}`,
  },
  {
    title: 'Total of a field',
    asks: 'How much work is queued on average?',
    name: 'total_*',
    blanks: { places: 'Over the tokens in' },
    tokens: { amount: 'The field' },
    write: ({ tokens }) => `E{${tokens.total}}`,
  },
];
