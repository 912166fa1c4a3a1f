import { readFileSync } from 'node:fs';
import iconv from 'iconv-lite';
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

test('a short Western file is read as written, wherever its few accents stand', () => {
  for (const word of ['é', 'café', 'Müller', 'año', 'Bob’s', 'µs', 'Größe', 'Kø', 'où', 'manutenção', '€', '“à” – ½'])
    for (const text of [word, `,${word},b\n${word},0.5,0.5\nb,1,0`, `place "${word}" = 1`, `time (${word})\n1\n2`])
      expect(decodeText(iconv.encode(text, 'cp1252'))).toBe(text);
});

test.each([
  ['cp1251', '// очередь с одним прибором\nplace queue\ntransition a: -> queue; rate 1'],
  ['cp1251', 'place Очередь\nplace Сервер = 1\ntransition Приход: -> Очередь; rate 1'],
  ['cp1250', '// fronta s jedním serverem, která přijímá požadavky a je obsluhována\nplace fronta'],
  ['cp932', '// サーバーが一つの待ち行列です。到着はポアソン過程\nplace q'],
  ['iso-8859-2', '<?xml version="1.0" encoding="ISO-8859-2"?><place id="Łódź"/>'],
  ['utf-8', 'place "\ufffd" // the rate of the station in the net is λ'],
])('%s is told from it', (encoding, text) => {
  expect(decodeText(iconv.encode(text, encoding))).toBe(text);
});
