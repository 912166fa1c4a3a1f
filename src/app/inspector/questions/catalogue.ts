import type { Source } from '../../../net/types';
import { outflow } from './outflow';
import type { Question } from './question';
import { OF_TOKENS } from './token-questions';

const grouped = (sum: Source): Source => (/\} \+ /.test(sum) ? `(${sum})` : sum);
const system = { system: 'The system' };
const percent = { percent: 'Percentile, from 0 to 100' };
const UNSEEN = 'An arrival that is blocked does not fire, and is not counted.';

const DEPENDABILITY: Question[] = [
  {
    title: 'Availability',
    asks: 'What share of the time is the system up?',
    name: 'availability',
    blanks: system,
    write: ({ up }) => `P{${up}}`,
  },
  {
    title: 'Reliability',
    asks: 'Does it last a mission without going down?',
    name: 'reliability',
    blanks: system,
    numbers: { time: 'Mission time' },
    write: (given) => `1 - P{EVER ${given.down} WITHIN ${given.number('time')}}`,
  },
  {
    title: 'Mean time to failure',
    asks: 'How long until it first goes down?',
    name: 'mttf',
    blanks: system,
    write: ({ down }) => `T{${down}}`,
  },
  {
    title: 'Mean downtime',
    asks: 'How long is it down in a period?',
    name: 'downtime',
    blanks: system,
    write: ({ down }) => `A{${down}}`,
  },
  {
    title: 'Downtime over a limit',
    asks: 'How likely is too much downtime in a period?',
    name: 'breach',
    blanks: system,
    numbers: { limit: 'Downtime allowed' },
    write: (given) => `P{A{${given.down}} > ${given.number('limit')}}`,
  },
  {
    title: 'Failure on demand',
    asks: 'How likely is it to be down when it is needed?',
    name: 'pfd',
    blanks: { ...system, others: 'Demands, if the net has them' },
    optional: 'others',
    note: 'Without demands, the long run gives the average over the tests, and a time gives the value then.',
    write: (given) => `P{${given.down}${given.sum('others') && ` AT ${given.sum('others')}`}}`,
  },
  {
    title: 'Failure on demand over a mission',
    asks: 'What is its average from the start?',
    name: 'pfdAverage',
    blanks: system,
    write: ({ down }) => `A{${down}} / A{1}`,
  },
];

const PERFORMANCE: Question[] = [
  {
    title: 'Throughput',
    asks: 'How many firings in a unit of time?',
    name: 'throughput_*',
    blanks: { transitions: 'Firings of', state: 'Only while, if not always' },
    optional: 'state',
    write: (given) => given.each('X', 'transitions', given.sum('state') && ` IF ${given.holds('state')}`),
  },
  {
    title: 'Utilisation',
    asks: 'What share of the servers is busy?',
    name: 'busy_*',
    blanks: { places: 'Jobs, waiting or served, are in' },
    numbers: { servers: 'Servers' },
    write(given) {
      const [jobs, servers] = [given.sum('places'), given.number('servers')];
      return servers === '1' ? `P{${jobs} > 0}` : `E{min(${jobs}, ${servers})} / ${servers}`;
    },
  },
  {
    title: 'Mean queue',
    asks: 'How many tokens are there on average?',
    name: 'mean_*',
    blanks: { places: 'Tokens in' },
    numbers: { serving: 'Leave out so many, as being served' },
    write(given) {
      const [jobs, serving] = [given.sum('places'), given.number('serving')];
      return serving === '0' ? `E{${jobs}}` : `E{max(${jobs} - ${serving}, 0)}`;
    },
  },
  {
    title: 'Mean response time',
    asks: 'How long does a token stay?',
    name: 'time_*',
    blanks: { places: 'It stays in' },
    whole: true,
    note: 'This is Little’s law, which holds in the long run. A token that a firing puts back has stayed.',
    write(given) {
      const places = given.picked('places');
      const flow = outflow(places).join(' + ');
      return `E{${given.sum('places')}} / ${flow.startsWith('X{') ? grouped(flow) : `(${flow})`}`;
    },
  },
  {
    title: 'Loss',
    asks: 'What share of the jobs is lost?',
    name: 'loss',
    blanks: { transitions: 'Jobs are lost by', others: 'The other jobs get through by' },
    note: 'If a capacity turns jobs away, no transition counts them: ask about blocking.',
    write(given) {
      const lost = given.each('X', 'transitions');
      return `${grouped(lost)} / (${lost} + ${given.each('X', 'others')})`;
    },
  },
  {
    title: 'Blocking',
    asks: 'How likely is a place to be full?',
    name: 'full_*',
    blanks: { places: 'Any of these is full' },
    note: 'For arrivals at a constant rate, that is the share of them that is lost.',
    write: ({ full }) => `P{${full}}`,
  },
  {
    title: 'What an arriving job sees',
    asks: 'How many tokens does it find on average?',
    name: 'seen_*',
    blanks: { places: 'It finds the tokens in', transitions: 'It arrives by' },
    note: UNSEEN,
    write: (given) => `E{${given.sum('places')} AT ${given.sum('transitions')}}`,
  },
  {
    title: 'Chance of waiting',
    asks: 'How likely is an arriving job to find a condition?',
    name: 'waits',
    blanks: { state: 'It has to wait when', transitions: 'It arrives by' },
    note: UNSEEN,
    write: (given) => `P{${given.holds('state')} AT ${given.sum('transitions')}}`,
  },
  {
    title: 'Percentile of a queue',
    asks: 'Which length is seldom passed?',
    name: 'percentile_*',
    blanks: { places: 'Tokens in', others: 'As seen by, if not over time' },
    optional: 'others',
    numbers: percent,
    write: (given) => `Q{${given.level}, ${given.sum('places')}${given.sum('others') && ` AT ${given.sum('others')}`}}`,
  },
  {
    title: 'Percentile of the output',
    asks: 'How many firings in a poor period, or a good one?',
    name: 'output_*',
    blanks: { transitions: 'Firings of' },
    numbers: percent,
    note: 'Nine periods in ten give at least the 10th percentile.',
    write: (given) => `Q{${given.level}, ${given.each('N', 'transitions')}}`,
  },
];

const EVENTS: Question[] = [
  {
    title: 'Share of the time',
    asks: 'How likely is a condition to hold?',
    name: 'share_*',
    blanks: { state: 'The condition' },
    write: (given) => `P{${given.holds('state')}}`,
  },
  {
    title: 'Chance by a deadline',
    asks: 'Does something happen in time?',
    name: 'inTime',
    blanks: { event: 'What happens' },
    numbers: { time: 'Deadline' },
    write: (given) => `P{EVER ${given.holds('event')} WITHIN ${given.number('time')}}`,
  },
  {
    title: 'One thing before another',
    asks: 'How likely is it to happen first?',
    name: 'first',
    blanks: { event: 'What happens first', rival: 'Before' },
    note: 'Two conditions that come true together count for the first.',
    write(given) {
      const event = given.holds('event');
      if (!given.isFiring('rival')) return `P{${given.holds('rival', false)} UNTIL ${event}}`;
      // UNTIL cannot be ended by a firing. Up to the earlier of the two, a transition fires once or not at all.
      const either = `${event} OR ${given.holds('rival')}`;
      if (given.isFiring('event')) return given.each('N', 'event', ` UNTIL ${either}`);
      return `P{EVER ${either}} - ${grouped(given.each('N', 'rival', ` UNTIL ${either}`))}`;
    },
  },
  {
    title: 'Mean time until',
    asks: 'How long until something happens?',
    name: 'until_*',
    blanks: { event: 'What happens' },
    write: (given) => `T{${given.holds('event')}}`,
  },
  {
    title: 'Percentile of a time',
    asks: 'By when has it happened in so many runs?',
    name: 'by_*',
    blanks: { event: 'What happens' },
    numbers: percent,
    write: (given) => `Q{${given.level}, T{${given.holds('event')}}}`,
  },
  {
    title: 'Firings until',
    asks: 'How many firings before something happens?',
    name: 'firings_*',
    blanks: { transitions: 'Firings of', event: 'Until' },
    write: (given) => given.each('N', 'transitions', ` UNTIL ${given.holds('event')}`),
  },
];

export const QUESTIONS = {
  'Tokens with data': OF_TOKENS,
  Dependability: DEPENDABILITY,
  Performance: PERFORMANCE,
  Events: EVENTS,
};
