import { countOf } from '../net/numbers';
import { listOf } from '../net/words';
import { present, section, table, type Block, type Cell, type Report } from './report';
import type { ChainClass, ChainResult, ChainState } from '../generators/chains/types';

function chainSummary({ kind, states, classes, irreducible }: ChainResult): string {
  const closed = classes.filter((each) => each.kind !== 'transient').length;
  const transient = states.filter((each) => each.kind === 'transient').length;
  const { period } = classes[0];
  const rhythm = period === undefined ? '' : period === 1 ? ' and aperiodic' : `, with period ${period}`;
  const structure = irreducible
    ? `irreducible${rhythm}`
    : `${countOf(closed, 'closed class', 'closed classes')} and ${countOf(transient, 'transient state')}`;
  return `${kind === 'rates' ? 'Continuous' : 'Discrete'} time, ${countOf(states.length, 'state')}: ${structure}.`;
}

export function chainReport(result: ChainResult): Report {
  const { kind, steps, time, states, classes, irreducible, transitionMatrix } = result;
  const unit = kind === 'rates' ? 'time' : 'steps';
  const when = steps === undefined ? time !== undefined && `At time ${time}` : `After ${countOf(steps, 'step')}`;
  const start = states.find(({ initial }) => initial === 1)?.name;
  const closed = classes.filter((each) => each.kind !== 'transient');
  const transient = states.filter((each) => each.kind === 'transient');
  const columns: [string, (state: ChainState) => string | number | undefined][] = [
    ['State', ({ name }) => name],
    ['Kind', (state) => state.kind],
    ['Long run', ({ longRun }) => longRun],
  ];
  if (when) columns.push([when, ({ probability }) => probability]);
  if (closed.length > 1 && closed.some((each) => each.kind === 'recurrent'))
    columns.push(['Within class', (state) => state.stationary]);
  if (closed.some((each) => each.kind === 'recurrent'))
    columns.push([`Mean ${unit} to return`, (state) => state.returnTime]);
  if (transient.length > 0) columns.push([`Mean ${unit} in it`, ({ timeSpent }) => timeSpent]);
  const titled = (title: string, hint: string | undefined, headings: string[], rows: Cell[][]): Block =>
    section(title, [table(title, headings, rows)], { hint });
  const starting = `Starting ${start === undefined ? 'by the given probabilities' : `in ${start}`}.`;
  const blocks = present([
    titled(
      'States',
      when || !irreducible ? starting : undefined,
      columns.map(([heading]) => heading),
      states.map((state) => columns.map(([, cell]) => cell(state) ?? null)),
    ),
    transient.length > 0 &&
      titled(
        'Absorption',
        `The mean ${unit} until a closed class is entered, and the probability of each.`,
        ['From', `Mean ${unit}`, ...closed.map((each) => `Ends in ${classText(each, 3)}`)],
        [
          ['(the start)', result.absorptionTime, ...closed.map(({ probability }) => probability)],
          ...transient.map(({ name, absorptionTime, absorption = [] }) => [name, absorptionTime, ...absorption]),
        ],
      ),
    !irreducible &&
      titled(
        'Classes',
        'The states of a class lead to each other. A closed class is never left.',
        ['States', 'Kind', ...(kind === 'rates' ? [] : ['Period'])],
        classes.map((each) => [classText(each, 20), each.kind, ...(kind === 'rates' ? [] : [each.period ?? null])]),
      ),
    when !== false &&
      transitionMatrix &&
      titled(
        `${when}, from each state`,
        undefined,
        ['From', ...states.map(({ name }) => name)],
        transitionMatrix.map((row, i) => [states[i].name, ...row]),
      ),
  ]);
  return { title: 'Markov chain', ending: chainSummary(result), warnings: result.warnings, blocks };
}

function classText({ states }: ChainClass, most: number): string {
  return states.length > 1 ? `{${states.length > most ? listOf(states, most) : states.join(', ')}}` : states[0];
}
