import { expect, test } from 'vitest';
import { EXAMPLE_NETWORKS } from '../../generators/automata/examples';
import { scratchFile, sojourn } from '../../testing/cli';
import { expectClose } from '../../testing/close';

test('chain solves a matrix, and writes a net with the same answer', () => {
  const [file, net] = [scratchFile('q.csv', ';up;down\nup;-0,5;0,5\ndown;2;-2\n'), scratchFile('q.pnml')];
  const { states } = sojourn('chain', file, '--time', '1', '--initial', 'down', '--json', '--output', net).json();
  expectClose(states[0].probability, 0.8 * (1 - Math.exp(-2.5)));
  expectClose(sojourn('solve', net, '--time', '1', '--json').json().measures.in_up.value, states[0].probability);
  expect(sojourn('chain', file, '--kind', 'probabilities')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('line 2: the row of state up has a negative probability'),
  });
});

test('automata prints its tables, and writes the net even of a network that it cannot solve', () => {
  const [file, net] = [scratchFile('clients.san', EXAMPLE_NETWORKS.synchronising), scratchFile('clients.spn')];
  const { stdout } = sojourn('automata', file, '--set', 'R=1', '--measure', 'free=E{#pool}', '--matrices');
  expect(stdout).toMatch(/free +0.33333333\n/);
  expect(stdout).toContain('F(take[1], pool)');
  expect(sojourn('automata', file, '--max-states', '5', '--output', net).status).toBe(3);
  expect(sojourn('info', net, '--json').json()).toMatchObject({ places: 11, transitions: 16 });
});
