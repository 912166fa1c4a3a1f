import { describe, expect, test } from 'vitest';
import { readNet } from '..';
import { setAbout } from '../../net/edit/properties';
import { meaningHash } from '../../net/meaning';
import { standalone } from '../../net/unfolding/standalone';
import { sample } from '../../testing/samples';
import { packNet, unpackNet } from '../link';
import { writeNet } from '../write';
import { parseSpn } from './read';
import { writeSpn } from './write';

/** Every statement of the text gets a comment above it and one at its end, and the text a head and a tail. */
function commented(text) {
  const lines = text.split('\n').map((line, at) => line && `// above ${at} <&"\n//\n${line} // end ${at} // too`);
  return `// head\n////////\n\n${lines.join('\n')}\n// tail\n`;
}

const EVERYTHING = commented(sample('everything.spn'));

describe('a comment', () => {
  test('belongs to the statement below it or before it', () => {
    const net = parseSpn(
      '//Licence\n\n// Rates\r\n\r\n// of 2024 \r\nparam K = 4 // agreed\nplace "a // b"\n  // indented\nvar x, y: C//two\ncolour C = 1..2\n// The end',
    );
    expect(net.comments).toEqual({ head: { above: 'Licence\nRates' }, tail: { above: 'The end' } });
    expect(net.parameters[0].comment).toEqual({ above: 'of 2024', end: 'agreed' });
    expect(net.places[0].comment).toBeUndefined();
    expect(net.colours.map(({ comment }) => comment)).toEqual([
      { above: 'indented', end: 'two' },
      undefined,
      undefined,
    ]);
  });

  test.each(['everything.spn', 'release-1/study.spn', 'release-1/colours.spn'])(
    'stays on every statement of %s, in .spn, JSON and a link',
    async (name) => {
      const text = commented(writeSpn(parseSpn(sample(name))));
      const net = parseSpn(text);
      expect(writeSpn(net)).toBe(text);
      expect(writeSpn(readNet((await writeNet(net, 'json')).content).net)).toBe(text);
      expect(writeSpn(readNet(await unpackNet(await packNet(net))).net)).toBe(text);
    },
  );

  test('survives PNML', async () => {
    const back = writeSpn(readNet((await writeNet(parseSpn(EVERYTHING), 'pnml')).content).net);
    expect(back.split('\n').sort()).toEqual(EVERYTHING.split('\n').sort());
  });

  test('survives unfolding, also where its statement does not', () => {
    const text = commented(sample('release-1/colours.spn').replace(/^draw.*\n/gm, ''));
    const unfolded = writeSpn(standalone(parseSpn(text)));
    expect(unfolded.match(/(above|end) \d+|head|tail/g).sort()).toEqual(
      text.match(/(above|end) \d+|head|tail/g).sort(),
    );
    expect(unfolded).toMatch(/^place up_1 = 1 \/\/ end[^]*^\/\/ N: above/m);
  });

  test('changes no result', () => {
    expect(meaningHash(parseSpn(EVERYTHING))).toBe(meaningHash(parseSpn(sample('everything.spn'))));
  });

  test('is kept when its statement is repeated or gone', () => {
    const net = parseSpn(`title "a" // 1\ntitle "b" // 2\ndescription "c" // 3\nplace p
      draw place p at (0, 0) // 4\ndraw place p at (1, 1) // 5`);
    expect(writeSpn(setAbout(net, { description: '' }))).toBe(
      '// 1\ntitle "b" // 2\n\nplace p\n\n// 4\ndraw place p at (1, 1) // 5\n\n// 3\n',
    );
  });

  test('never becomes a statement', () => {
    const net = parseSpn('place p');
    const comment = { above: 'a\rplace q', end: 'b\nplace r' };
    expect(parseSpn(writeSpn({ ...net, places: [{ ...net.places[0], comment }] })).places).toHaveLength(1);
  });
});

test('a text with too many elements is refused once, at the line that passes the limit', () => {
  expect(() => parseSpn(`// many\r\n${'place p\r\n'.repeat(2_100_000)}`)).toThrow(
    /^line 2000002: a net may have at most 2,000,000 elements$/,
  );
});
