import { expect, test } from 'vitest';
import { sample } from '../testing/samples';
import { readNet } from './index';
import { unpackNet } from './link';
import { writeSpn } from './spn/write';

// The files in samples/release-1 were written by the first release, and are never changed.

const released = (name) => sample(`release-1/${name}`);
const linesOf = (text) => text.split('\n').filter((line) => line !== '' && !line.startsWith('caveat'));

function expectWhole(content, text) {
  const written = writeSpn(readNet(content).net);
  expect(linesOf(written).toSorted()).toEqual(linesOf(text).toSorted());
  for (const [, caveat] of text.matchAll(/^caveat "(.*)"$/gm)) expect(written).toContain(caveat);
}

test.each(['study.spn', 'study.json', 'study.pnml'])('%s opens whole', (name) => {
  expectWhole(released(name), released('study.spn'));
});

test('a link opens whole', async () => {
  expectWhole(await unpackNet(released('study.link.txt').trim().replace('#net=', '')), released('study.spn'));
});

test.each(['colours.spn', 'colours.json'])('%s opens whole', (name) => {
  expectWhole(released(name), released('colours.spn'));
});

test('PNML with every feature opens whole', () => {
  expectWhole(
    released('everything.pnml'),
    released('everything.spn').replace('memory age', 'memory age; drops newest'),
  );
});
