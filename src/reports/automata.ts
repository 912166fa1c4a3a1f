import { formatCount } from '../net/numbers';
import type { ResultTable } from './result-table';
import { solverText, valueText } from './solve';
import type { AutomataMethod, AutomataResult, LocalMatrix } from '../generators/automata/types';

// A network's results in words and tables, for both the page and the command line.

export const AUTOMATA_METHOD_NAMES: Record<AutomataMethod, string> = {
  sparse: 'Stored generator',
  descriptor: 'Kronecker descriptor',
};

/** A larger matrix is listed entry by entry. */
const LARGEST_GRID = 10;

export function automataFacts({ method, time, states, productStates, solvers }: AutomataResult): [string, string][] {
  return [
    ['Method', AUTOMATA_METHOD_NAMES[method]],
    ['Time', time === undefined ? 'long run' : String(time)],
    ['States', `${formatCount(states)} reached, of ${formatCount(productStates)} in the product`],
    ...(solvers.length > 0 ? [['Solver', solvers.map(solverText).join('; ')] satisfies [string, string]] : []),
  ];
}

/** The same facts in one line. */
export function automataSummary({ method, time, states, productStates, solvers }: AutomataResult): string {
  const how = [AUTOMATA_METHOD_NAMES[method], ...solvers.map(solverText)].join('; ');
  const when = time === undefined ? 'The long run' : `At time ${time}`;
  return `${when}, over ${formatCount(states)} of the ${formatCount(productStates)} product states. ${how}.`;
}

export function automataTables({ measures, automata, events }: AutomataResult): ResultTable[] {
  return [
    {
      title: 'Measures',
      headings: ['Measure', 'Value'],
      rows: Object.entries(measures).map(([name, found]) => [name, found.value ?? valueText(found, 0)]),
    },
    {
      title: 'Local states',
      headings: ['Automaton', 'State', 'Probability'],
      rows: Object.entries(automata).flatMap(([name, states]) =>
        Object.entries(states).map((state) => [name, ...state]),
      ),
    },
    {
      title: 'Events',
      headings: ['Event', 'Kind', 'Throughput'],
      rows: Object.entries(events).map(([name, { synchronising, throughput }]) => [
        name,
        synchronising ? 'synchronising' : 'local',
        throughput,
      ]),
    },
  ].filter(({ rows }) => rows.length > 0);
}

export const DESCRIPTOR_FORMULA = 'Q = ⊕ L(a) + Σ rate(e) · (⊗ F(e, a) − ⊗ D(e, a))';
export const DESCRIPTOR_KEY =
  'a runs over the automata, and e over the synchronising events. An L that is not shown is 0, and such an F or D is the identity.';

/** Each small matrix of the descriptor. */
export function descriptorTables({ descriptor: { local, synchronising } }: AutomataResult): ResultTable[] {
  return [
    ...local.map((matrix) => tableOf(`L(${matrix.automaton})`, matrix)),
    ...synchronising.flatMap(({ event, rate, factors, corrections }) =>
      factors.flatMap((factor, at) => [
        {
          ...tableOf(`F(${event}, ${factor.automaton})`, factor),
          hint: at === 0 ? `rate(${event}) = ${rate}` : undefined,
        },
        tableOf(`D(${event}, ${factor.automaton})`, corrections[at]),
      ]),
    ),
  ];
}

function tableOf(title: string, { states, entries }: LocalMatrix): ResultTable {
  if (states.length > LARGEST_GRID) {
    return {
      title,
      headings: ['From', 'To', 'Entry'],
      rows: entries.map(({ from, to, value }) => [states[from], states[to], value]),
    };
  }
  const rows = states.map((state) => [state, ...states.map(() => '0')]);
  for (const { from, to, value } of entries) rows[from][to + 1] = value;
  return { title, headings: ['From', ...states], rows };
}
