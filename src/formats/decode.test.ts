import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { decodeText } from './decode';

const saved = (name: string) => readFileSync(new URL(`../../nets/cases/faults/${name}`, import.meta.url));

test('Windows code pages give the names as written', () => {
  expect(decodeText(saved('encoding-cp1251.csv'))).toBe(',Работа,Отказ\nРабота,0.9,0.1\nОтказ,0.5,0.5\n');
  expect(decodeText(saved('encoding-cp1252.spn'))).toContain('place "Cost €" = 1\nplace "œuvre – Bob’s"');
});

test.each(['λ', 'é', 'µ', '€', 'ж', '日'])('UTF-8 with one %s stays as it is', (letter) => {
  for (const text of [letter, `param ${letter} = 1`, `// the rate of the station in the net is ${letter}`])
    expect(decodeText(Buffer.from(text))).toBe(text);
});

test('a letter far into a long file is found', () => {
  const text = `${'machine,1.5\n'.repeat(100_000)}Prüfstand der Maschine,2.5\n`;
  expect(decodeText(Buffer.from(text, 'latin1')).slice(-40)).toBe(text.slice(-40));
});

test('UTF-16 needs its mark, and the refusal says so', () => {
  expect(decodeText(Buffer.from('\ufeffplace λ', 'utf16le'))).toBe('place λ');
  expect(() => decodeText(Buffer.from('place p', 'utf16le'))).toThrow('without a byte order mark');
});
