import { indexArray, withRoom, type IndexArray } from '../graph/arrays';
import { rateMatrix, type RateMatrix, type Rates } from './matrix';

const MOST_CODES = 2 ** 16;
const NUMBER = new Float64Array(1);
const BITS = new Int32Array(NUMBER.buffer);

/** The same matrix with codes for its rates, if few of them differ. */
export function coded(matrix: RateMatrix): RateMatrix {
  if (matrix.code) return matrix;
  const list = new RateList();
  for (let k = 0; k < matrix.values.length; k += MOST_CODES) {
    const some = matrix.values.subarray(k, k + MOST_CODES);
    list.append(some, some.length);
    if (!list.result().code) return matrix;
  }
  const { values, code } = list.result();
  return rateMatrix(matrix, values, code);
}

/** Collects rates. While few of them differ, each is kept as the number of a value, in one byte or two. */
export class RateList {
  private values = new Float64Array(16);
  private code: IndexArray | undefined = new Uint8Array(0);
  private length = 0;
  private distinct = 0;
  /** Open addressing: a slot holds a code plus 1. */
  private slots = new Int32Array(64);

  /** Adds the first `count` of these. */
  append(rates: Float64Array, count: number): void {
    let k = 0;
    while (this.code && (k = this.encode(rates, k, count, this.code)) < count) this.learn(rates[k]);
    if (this.code) return;
    this.values = withRoom(this.values, this.length + count - k);
    this.values.set(rates.subarray(k, count), this.length);
    this.length += count - k;
  }

  result(): Rates {
    const { values, code, length, distinct } = this;
    return { values: values.subarray(0, code ? distinct : length), code: code?.subarray(0, length) };
  }

  /** Goes on until a rate that has no code yet, and returns its position. */
  private encode(rates: Float64Array, from: number, to: number, old: IndexArray): number {
    const code = (this.code = withRoom(old, this.length + to - from));
    for (let k = from; k < to; k++) {
      const known = this.slots[this.slotOf(rates[k])];
      if (known === 0) return k;
      code[this.length++] = known - 1;
    }
    return to;
  }

  private learn(rate: number): void {
    const { values, code } = this.result();
    if (!code) return;
    if (this.distinct === MOST_CODES) {
      this.values = new Float64Array(code.length);
      for (let k = 0; k < code.length; k++) this.values[k] = values[code[k]];
      this.code = undefined;
      return;
    }
    if (this.distinct === 2 ** 8) (this.code = indexArray(MOST_CODES, code.length)).set(code);
    if (4 * this.distinct >= this.slots.length) {
      this.slots = new Int32Array(4 * this.slots.length);
      for (let at = 0; at < values.length; at++) this.slots[this.slotOf(values[at])] = at + 1;
    }
    this.values = withRoom(this.values, this.distinct + 1);
    this.values[this.distinct] = rate;
    this.slots[this.slotOf(rate)] = ++this.distinct;
  }

  /** The slot that holds the rate, or the free one where it belongs. */
  private slotOf(rate: number): number {
    const { slots, values } = this;
    const low = slots.length - 1;
    NUMBER[0] = rate;
    let slot = Math.imul(BITS[0] ^ Math.imul(BITS[1], 0x85ebca6b), 0x9e3779b1) >>> Math.clz32(low);
    while (slots[slot] !== 0 && !Object.is(values[slots[slot] - 1], rate)) slot = (slot + 1) & low;
    return slot;
  }
}
