import { expect, test } from 'vitest';
import { parseSpn } from '../formats/spn/read';
import { meaningHash } from './meaning';

const net = parseSpn('place p = 1\ntransition t: p -> ; rate 2');

test('the drawing, the title and comments leave the hash as it is', () => {
  const places = [{ ...net.places[0], comment: { end: 'a remark' } }];
  expect(meaningHash({ ...net, places, name: 'Other', pages: [], comments: {}, colours: [] })).toBe(meaningHash(net));
});

test('a part of the net that the hash was never told of changes it', () => {
  const hashes = [net, { ...net, schedules: [{ at: 1 }] }, { ...net, schedules: [{ at: 2 }] }].map(meaningHash);
  expect(new Set(hashes).size).toBe(3);
});
