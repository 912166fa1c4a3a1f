import { expect, test } from 'vitest';
import { parseSpn } from '../../formats/spn/read';
import { describeElement } from '../elements';
import { brokenBy } from './usages';

test('deleting a transition breaks the fact that speaks of it', () => {
  const net = parseSpn('place p\ntransition t: -> p\nfact E{#p} < 3\nfact X{t} <= 2');
  expect(brokenBy(net, [net.transitions[0].id]).map((id) => describeElement(net, id))).toEqual(['fact X{t} <= 2']);
});
