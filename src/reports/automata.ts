import type { AutomataMethod, AutomataResult, DescriptorView, LocalMatrix } from '../generators/automata/types';
import { formatCount } from '../net/numbers';
import { valueCell } from './cells';
import { note, present, section, tableSection, type Block, type Report } from './report';
import { solverText } from './solve';

const METHOD_NAMES: Record<AutomataMethod, string> = {
  sparse: 'Stored generator',
  descriptor: 'Kronecker descriptor',
};

/** A larger matrix is listed entry by entry. */
const LARGEST_GRID = 10;

/** It lists at most `matrices` of the descriptor's matrices. */
export function automataReport(result: AutomataResult, matrices: number): Report {
  const { method, time, states, productStates, solvers, warnings } = result;
  const how = [METHOD_NAMES[method], ...solvers.map(solverText)].join('; ');
  const when = time === undefined ? 'The long run' : `At time ${time}`;
  const measures = Object.entries(result.measures).map(([name, found]) => [name, valueCell(found)]);
  const local = Object.entries(result.automata).flatMap(([name, own]) =>
    Object.entries(own).map((state) => [name, ...state]),
  );
  const events = Object.entries(result.events).map(([name, { synchronising, throughput }]) => [
    name,
    synchronising ? 'synchronising' : 'local',
    throughput,
  ]);
  return {
    title: 'Automata network',
    ending: `${when}, over ${formatCount(states)} of the ${formatCount(productStates)} product states. ${how}.`,
    warnings,
    blocks: present([
      measures.length > 0 && tableSection('Measures', ['Measure', 'Value'], measures),
      matrices > 0 && descriptorSection(result.descriptor, matrices),
      tableSection('Local states', ['Automaton', 'State', 'Probability'], local),
      events.length > 0 && tableSection('Events', ['Event', 'Kind', 'Throughput'], events),
    ]),
  };
}

function descriptorSection({ local, synchronising }: DescriptorView, most: number): Block {
  const all = [
    ...local.map((matrix) => matrixBlock(`L(${matrix.automaton})`, matrix)),
    ...synchronising.flatMap(({ event, rate, factors, corrections }) =>
      factors.flatMap((factor, at) => [
        matrixBlock(`F(${event}, ${factor.automaton})`, factor, at === 0 ? `rate(${event}) = ${rate}` : undefined),
        matrixBlock(`D(${event}, ${factor.automaton})`, corrections[at]),
      ]),
    ),
  ];
  const blocks = [
    note('Q = ⊕ L(a) + Σ rate(e) · (⊗ F(e, a) − ⊗ D(e, a))'),
    note(
      'a runs over the automata, and e over the synchronising events. An L that is not shown is 0, and such an F or D is the identity.',
    ),
    ...all.slice(0, most),
    all.length > most && note(`The command line lists all ${formatCount(all.length)} matrices.`),
  ];
  return section('Kronecker descriptor', blocks, { fold: 'closed' });
}

function matrixBlock(title: string, { states, entries }: LocalMatrix, hint?: string): Block {
  if (states.length > LARGEST_GRID) {
    const listed = entries.map(({ from, to, value }) => [states[from], states[to], value]);
    return tableSection(title, ['From', 'To', 'Entry'], listed, { hint });
  }
  const rows = states.map((state) => [state, ...states.map(() => '0')]);
  for (const { from, to, value } of entries) rows[from][to + 1] = value;
  return tableSection(title, ['From', ...states], rows, { hint });
}
