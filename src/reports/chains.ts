import { countOf } from '../net/numbers';
import { listOf } from '../net/words';
import { present, tableSection, type Block, type Report } from './report';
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
  const starting = `Starting ${start === undefined ? 'by the given probabilities' : `in ${start}`}.`;
  const stateRows = states.map((state) => columns.map(([, cell]) => cell(state) ?? null));
  const blocks = present([
    tableSection(
      'States',
      columns.map(([heading]) => heading),
      stateRows,
      { hint: when || !irreducible ? starting : undefined },
    ),
    transient.length > 0 && absorptionSection(result, unit, closed, transient),
    !irreducible && classSection(result),
    when !== false &&
      transitionMatrix &&
      tableSection(
        `${when}, from each state`,
        ['From', ...states.map(({ name }) => name)],
        transitionMatrix.map((row, i) => [states[i].name, ...row]),
      ),
  ]);
  return { title: 'Markov chain', ending: chainSummary(result), warnings: result.warnings, blocks };
}

function absorptionSection(chain: ChainResult, unit: string, closed: ChainClass[], transient: ChainState[]): Block {
  const headings = ['From', `Mean ${unit}`, ...closed.map((each) => `Ends in ${classText(each, 3)}`)];
  const rows = [
    ['(the start)', chain.absorptionTime, ...closed.map(({ probability }) => probability)],
    ...transient.map(({ name, absorptionTime, absorption = [] }) => [name, absorptionTime, ...absorption]),
  ];
  const hint = `The mean ${unit} until a closed class is entered, and the probability of each.`;
  return tableSection('Absorption', headings, rows, { hint });
}

function classSection({ kind, classes }: ChainResult): Block {
  const inSteps = kind !== 'rates';
  const rows = classes.map((each) => present([classText(each, 20), each.kind, inSteps && (each.period ?? null)]));
  const hint = 'The states of a class lead to each other. A closed class is never left.';
  return tableSection('Classes', present(['States', 'Kind', inSteps && 'Period']), rows, { hint });
}

function classText({ states }: ChainClass, most: number): string {
  return states.length > 1 ? `{${states.length > most ? listOf(states, most) : states.join(', ')}}` : states[0];
}
