import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseSpn } from '../formats/spn/read';
import type { ArcLayout, Net, NodeLayout } from '../net/types';
import { distance, distanceToLine, holds, overlaps, pointAlong } from './geometry';
import { countInPlace } from './nodes';
import { buildScene } from './scene';
import { SceneIndex } from './scene-index';

/** The places and then the transitions stand at these spots. */
function draw(text: string, spots: NodeLayout[], arcs: (net: Net) => Record<string, ArcLayout> = () => ({})) {
  const net = parseSpn(text);
  const nodes = Object.fromEntries([...net.places, ...net.transitions].map(({ id }, index) => [id, spots[index]]));
  const scene = buildScene(net, { ...net.pages[0], nodes, arcs: arcs(net) });
  const ofKind = (wanted: string) => scene.items.filter(({ kind }) => kind === wanted);
  const texts = scene.items.flatMap(({ shapes }) => shapes.flatMap((shape) => shape.text ?? []));
  return { net, scene, ofKind, texts };
}

const ROW = [0, 100, 200, 300].map((x) => ({ x, y: 0 }));
const point = fc.record({ x: fc.integer({ min: -900, max: 900 }), y: fc.integer({ min: -900, max: 900 }) });

test('transitions follow the field’s conventions', () => {
  const { ofKind } = draw('transition e: ->\ntransition i: ->; immediate\ntransition g: ->; delay det(2)', ROW);
  const [exponential, immediate, general] = ofKind('node');
  expect([exponential, immediate, general].map(({ shapes }) => shapes[0].fill)).toEqual(['paper', 'ink', 'shade']);
  expect(immediate.bounds.width).toBeLessThan(exponential.bounds.width / 2);
});

test('tokens are dots up to five, and then the number or the expression', () => {
  const { ofKind, texts } = draw('param N = 2\nplace a = 5\nplace b = 6\nplace c = N\nplace d = 123456789012', ROW);
  const shown = ofKind('tokens').map(({ shapes }) => shapes[0].text ?? shapes.length);
  expect(shown).toEqual([5, '6', 'N', '…']);
  expect(texts).toContain('tokens 123456789012');
});

test('a count on show fits its place', () => {
  expect([7, 12_345_678, Infinity].map(countInPlace)).toEqual(['7', '~12M', 'ω']);
});

test('labels tell whatever differs from the default', () => {
  const text = 'place a; capacity 4\ntransition t: 2 a -> [0.3] a | [0.7]; rate 5; servers inf; when #a > 1';
  expect(draw(text, ROW).texts).toEqual(['2', '[0.3]', 'a', 'capacity 4', 't', 'rate 5', 'servers ∞', 'when #a > 1']);
});

test('an arc runs from the edge of its source to the edge of its target', () => {
  const spots = [ROW[0], ROW[2], { ...ROW[1], rotation: 90 }];
  const [input, output] = draw('place a\nplace b\ntransition t: a -> b', spots).ofKind('arc');
  const xs = [input, output].flatMap(({ route }) => route.points.map(({ x }) => Math.round(x)));
  expect(xs).toEqual([18, 82, 118, 182]);
});

test('arcs between the same nodes never overlap, even with the same bends', () => {
  const apart = point.filter((spot) => distance(spot, ROW[0]) > 70);
  const property = fc.property(apart, fc.option(fc.integer({ min: -1, max: 1 })), (spot, side) => {
    const bends = side === null ? [] : [{ x: (spot.x - side * spot.y) / 2, y: (spot.y + side * spot.x) / 2 }];
    const layouts = ({ arcs }: Net) => Object.fromEntries(arcs.map(({ id }) => [id, { bends }]));
    const arcs = draw('place a\ntransition t: a -> a; inhibit 2 a', [ROW[0], spot], layouts).ofKind('arc');
    for (const [one, other] of [
      [0, 1],
      [0, 2],
      [1, 2],
    ]) {
      expect(distanceToLine(pointAlong(arcs[one].line, 0.5).at, arcs[other].line)).toBeGreaterThan(8);
    }
  });
  fc.assert(property, { seed: 1 });
});

test('a label keeps off the arcs until it is moved by hand', () => {
  const text = 'place a\ntransition t: a ->';
  const column = [ROW[0], { x: 0, y: 120 }];
  const [dodged] = draw(text, column).ofKind('label');
  expect(dodged.bounds.y + dodged.bounds.height).toBeLessThan(-18);
  const pinned = draw(text, [
    { ...ROW[0], label: dodged.offset },
    { x: 0, y: -120 },
  ]).ofKind('label')[0];
  expect(pinned.bounds).toEqual(dodged.bounds);
});

test('the index finds what a scan of all items finds', () => {
  const text = 'place a = 1\nplace b\nplace c\ntransition t: a -> 2 b\ntransition u: b -> a + c';
  const property = fc.property(
    fc.array(point, { minLength: 5, maxLength: 5 }),
    point,
    fc.nat(3000),
    (spots, corner, size) => {
      const { scene } = draw(text, spots.with(0, { x: 9 * spots[0].x, y: 9 * spots[0].y }));
      const box = { ...corner, width: size, height: size / 2 };
      expect(new SceneIndex(scene).within(box)).toEqual(scene.items.filter(({ bounds }) => overlaps(bounds, box)));
      expect(holds(scene.bounds, spots[1])).toBe(true);
    },
  );
  fc.assert(property, { seed: 1 });
});

test('a pointer means the node, arc or label under it', () => {
  const index = new SceneIndex(draw('place a\ntransition t: a ->; immediate', ROW).scene);
  const kinds = [
    [0, 10],
    [107, 0],
    [50, 4],
    [50, 12],
    [0, 30],
  ].map(([x, y]) => index.itemAt({ x, y }, 6)?.kind);
  expect(kinds).toEqual(['node', 'node', 'arc', undefined, 'label']);
});

test('a long token has a line for each field, clear of the nodes, and a queue says its order', () => {
  const { texts, ofKind } = draw(
    `record Job = {size: real, born: real}
place q: Job = 2 <Job(size: 1)> + <Job(size: 2, born: -1)>; order by size
transition t: -> <Job(size: draw(lognormal(-0.5, 1)), born: now)> q`,
    ROW,
  );
  expect(texts).toEqual([
    '<Job(',
    'size: draw(lognormal(…,',
    'born: now)>',
    'q',
    'Job',
    'order by size',
    't',
    'rate 1',
  ]);
  expect(ofKind('tokens')[0].shapes).toHaveLength(3);
  expect(ofKind('node').filter(({ bounds }) => overlaps(bounds, ofKind('label')[0].bounds))).toEqual([]);
});
