import { groupBy } from '../../../net/groups';
import { LONGEST_SOURCE } from './integrals';

const NUMBER = /(?<![\w$.])(\d+(?:\.\d+)?(?:e[+-]?\d+)?)/;
/** More functions than these would push each other out of the processor's caches. */
const MOST_STENCILS = 200;

/** Pieces of code that differ only in their numbers, written once for each kind. */
export interface Stencils {
  /** Statements that read the numbers of a piece from `WHOLES` and `FRACTIONS`, given its `row` in the first. */
  bodies: string[];
  /** By piece: its stencil, or -1 if it has none, and its row. */
  index: Int32Array;
  wholes: Int32Array;
  fractions: Float64Array;
}

/** The commonest kinds get a stencil. A number that is the same in all pieces of a kind stays in the code. */
export function stencilsOf(count: number, sourceOf: (piece: number) => string | undefined): Stencils {
  const pieces = Array.from({ length: count }, (_, piece) => {
    const source = sourceOf(piece) ?? '';
    const parts = source.length <= LONGEST_SOURCE ? source.split(NUMBER) : [''];
    const numbers: number[] = [];
    for (let at = 1; at < parts.length; at += 2) {
      numbers.push(Number(parts[at]));
      parts[at] = '#';
    }
    return { piece, numbers, text: parts.join('') };
  });
  const kinds = [...groupBy(pieces, ({ text }) => text)].filter(([text]) => text !== '');
  const index = new Int32Array(2 * count).fill(-1);
  const [wholes, fractions]: number[][] = [[], []];
  const commonest = kinds.sort(([, a], [, b]) => b.length - a.length).slice(0, MOST_STENCILS);
  const bodies = commonest.map(([text, members], stencil) => {
    const first = members[0].numbers;
    const [whole, other]: number[][] = [[], []];
    const terms = first.map((value, column) => {
      if (members.every(({ numbers }) => numbers[column] === value)) return String(value);
      if (!members.every(({ numbers }) => Number.isInteger(numbers[column]) && numbers[column] < 0x4000_0000))
        return `FRACTIONS[more + ${other.push(column) - 1}]`;
      // Most are the number of a place or a transition in one family or another.
      const runsWith = (known: number): boolean =>
        members.every(({ numbers }) => numbers[column] - numbers[known] === value - first[known]);
      const known = whole.find(runsWith) ?? whole[whole.push(column) - 1];
      return `(n${known} + ${value - first[known]} | 0)`;
    });
    for (const { piece, numbers } of members) {
      index.set([stencil, wholes.length], 2 * piece);
      for (const column of whole) wholes.push(numbers[column]);
      if (other.length > 0) wholes.push(fractions.length);
      for (const column of other) fractions.push(numbers[column]);
    }
    const names = [...whole.map((column) => `n${column}`), ...(other.length > 0 ? ['more'] : [])];
    let at = 0;
    return (
      names.map((name, k) => `const ${name} = WHOLES[row + ${k}];`).join('') + text.replace(/#/g, () => terms[at++])
    );
  });
  return { bodies, index, wholes: Int32Array.from(wholes), fractions: Float64Array.from(fractions) };
}
