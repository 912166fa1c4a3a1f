import { expect, test } from 'vitest';
import { parseSpn } from '../formats/spn/read';
import { writeNet } from '../formats/write';
import { bindPort, setRow } from '../net/edit/instances';
import { linesOf } from '../testing/named';
import { netText } from '../testing/nets';
import { distance, overlaps } from './geometry';
import { completeLayout } from './layout';
import { buildScene } from './scene';

const pipeline = parseSpn(netText('cases/modules/pipeline.spn'));

test('a net of modules is laid out, bodies too, and each binding ends at its port', async () => {
  const net = await completeLayout(pipeline);
  expect(Object.keys(net.modules[0].body.pages[0].nodes)).toHaveLength(3);
  const { items } = buildScene(net, net.pages[0]);
  const box = items.find((item) => item.ports);
  expect(items.filter(({ kind, bounds }) => kind === 'node' && overlaps(bounds, box.bounds))).toEqual([box]);
  for (const { id, port } of net.bindings) {
    const tip = items.find((item) => item.id === id).route.points.at(-1);
    expect(
      distance(
        tip,
        box.ports.find(({ name }) => name === port),
      ),
    ).toBeCloseTo(5);
  }

  for (const format of ['svg', 'dot', 'tikz'] as const) {
    expect((await writeNet(net, format)).content).toMatch(/Stage .{1,16} 6.*module Stage.*work/s);
    expect((await writeNet(net, format, { module: 'Stage' })).content).toMatch(/^(?!.*buffer).*work/s);
  }
  await expect(writeNet(net, 'svg', { module: 'stage' })).rejects.toThrow('it has Stage');
  await expect(writeNet(net, 'spn', { module: 'Stage' })).rejects.toThrow('is for pictures');
});

test('a row of instances is bound to a row of places member by member', () => {
  const net = parseSpn('module M()\nport p\nend\nplace q\ninstance m[1..3] = M()\ntransition t: q ->');
  const [place] = net.places.map(({ id }) => id);
  const bound = bindPort(setRow(net, [place], '1..3'), 'b', net.instances[0].id, 'p', place);
  expect(linesOf(bound).slice(-2)).toEqual(['instance m[i in 1..3] = M(); p = q[i]', 'transition t: q[1] -> ; rate 1']);
  expect(linesOf(setRow(bound, [place], '')).slice(-2)).toEqual([
    'instance m[i in 1..3] = M(); p = q',
    'transition t: q -> ; rate 1',
  ]);
});
