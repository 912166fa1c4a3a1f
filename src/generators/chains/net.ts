import { sparseMatrix } from '../../engine/numerics/matrix';
import { communicatingClasses } from '../../engine/graph/communicating-classes';
import { NetBuilder } from '../../formats/builder';
import { freshName } from '../../net/edit/fresh';
import { quoteName } from '../../net/expression/tokens';
import type { Id, Net, Timing } from '../../net/types';
import { readChain } from './read';
import type { ChainInput } from '../../options/chains';

const STEP: Timing = { kind: 'general', distribution: 'det', arguments: ['1'], servers: '1', memory: 'enabling' };
const CHOICE: Timing = { kind: 'immediate', weight: '1', priority: '1' };
const DESCRIPTIONS = {
  rates: 'A Markov chain in continuous time. The token is in the place of its state.',
  probabilities:
    'A Markov chain in discrete time. The token is in the place of its state, and a step takes one unit of time.',
};

/** The net of a chain, without positions: one token, and one place for each state. */
export function chainNet(source: ChainInput): Net {
  const { kind, states, rows, initial } = readChain(source);
  const builder = new NetBuilder();
  const numbered = states.every((name) => /^\d+$/.test(name));
  const names = states.map((name) => (numbered ? `s${name}` : name));
  const certain = initial.indexOf(1);
  const places = names.map((name, i) => builder.place({ name, tokens: i === certain ? '1' : '0' }).id);
  /** A transition that takes the token, and passes it on by these shares. */
  const move = (name: string, timing: Timing, from: Id, shares: [state: number, share: number][]): void => {
    const several = shares.length > 1 && { shares: shares.map(([, share]) => String(share)) };
    const { id: transition } = builder.transition({ name, timing, ...several });
    builder.arc({ kind: 'input', place: from, transition, weight: '1' });
    for (const [bag, [state]] of shares.entries())
      builder.arc({ kind: 'output', place: places[state], transition, weight: '1', bag });
  };
  const positive = (row: Float64Array): [number, number][] => [...row.entries()].filter(([, value]) => value > 0);

  if (certain < 0) {
    const start = builder.place({ name: freshName('start', new Set(names)), tokens: '1' });
    move('begin', CHOICE, start.id, positive(initial));
  }
  for (const [i, row] of rows.entries()) {
    if (kind === 'probabilities') move(`step_${names[i]}`, STEP, places[i], positive(row));
    else {
      for (const [j, rate] of positive(row)) {
        move(`${names[i]}_${names[j]}`, { kind: 'exponential', rate: String(rate), servers: '1' }, places[i], [[j, 1]]);
      }
    }
  }
  addMeasures(builder, rows, names);
  builder.makeNamesUnique();
  return { ...builder.finish().net, name: 'Markov chain', description: DESCRIPTIONS[kind] };
}

function addMeasures(builder: NetBuilder, rows: Float64Array[], names: string[]): void {
  for (const name of names) builder.measure({ name: `in_${name}`, expression: `P{#${quoteName(name)} = 1}` });
  const recurrent = communicatingClasses(sparseMatrix(rows)).flatMap(({ closed, states }) =>
    closed ? [...states] : [],
  );
  if (recurrent.length === names.length) return;
  const tokens = recurrent.map((state) => `#${quoteName(names[state])}`).join(' + ');
  builder.measure({ name: 'absorption', expression: `T{${tokens} = 1}` });
}
