import { countOf } from '../net/numbers';
import { listOf } from '../net/words';
import type { ResultTable } from './result-table';
import type { ChainClass, ChainResult, ChainState } from '../generators/chains/types';

// A chain's results in words and tables, for both the page and the command line.

export function chainSummary({ kind, states, classes, irreducible }: ChainResult): string {
  const closed = classes.filter((each) => each.kind !== 'transient').length;
  const transient = states.filter((each) => each.kind === 'transient').length;
  const { period } = classes[0];
  const rhythm = period === undefined ? '' : period === 1 ? ' and aperiodic' : `, with period ${period}`;
  const structure = irreducible
    ? `irreducible${rhythm}`
    : `${countOf(closed, 'closed class', 'closed classes')} and ${countOf(transient, 'transient state')}`;
  return `${kind === 'rates' ? 'Continuous' : 'Discrete'} time, ${countOf(states.length, 'state')}: ${structure}`;
}

export function chainTables(result: ChainResult): ResultTable[] {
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
  const tables: (ResultTable | false | undefined)[] = [
    {
      title: 'States',
      hint:
        when || !irreducible
          ? `Starting ${start === undefined ? 'by the given probabilities' : `in ${start}`}.`
          : undefined,
      headings: columns.map(([heading]) => heading),
      rows: states.map((state) => columns.map(([, cell]) => cell(state))),
    },
    transient.length > 0 && {
      title: 'Absorption',
      hint: `The mean ${unit} until a closed class is entered, and the probability of each.`,
      headings: ['From', `Mean ${unit}`, ...closed.map((each) => `Ends in ${classText(each, 3)}`)],
      rows: [
        ['(the start)', result.absorptionTime, ...closed.map(({ probability }) => probability)],
        ...transient.map(({ name, absorptionTime, absorption = [] }) => [name, absorptionTime, ...absorption]),
      ],
    },
    !irreducible && {
      title: 'Classes',
      hint: 'The states of a class lead to each other. A closed class is never left.',
      headings: ['States', 'Kind', ...(kind === 'rates' ? [] : ['Period'])],
      rows: classes.map((each) => [classText(each, 20), each.kind, ...(kind === 'rates' ? [] : [each.period])]),
    },
    when && transitionMatrix
      ? {
          title: `${when}, from each state`,
          headings: ['From', ...states.map(({ name }) => name)],
          rows: transitionMatrix.map((row, i) => [states[i].name, ...row]),
        }
      : undefined,
  ];
  return tables.flatMap((table) => (table ? [table] : []));
}

function classText({ states }: ChainClass, most: number): string {
  return states.length > 1 ? `{${states.length > most ? listOf(states, most) : states.join(', ')}}` : states[0];
}
