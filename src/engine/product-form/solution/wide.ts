import exp from '@stdlib/math-base-special-exp';
import ln from '@stdlib/math-base-special-ln';

/** 2^256, its inverse, and the limits of a mantissa. */
const BASE = 1.157920892373162e77;
const PER_BASE = 1 / BASE;
const HIGH = Math.sqrt(BASE);
const LOW = 1 / HIGH;
const LOG_BASE = 256 * Math.LN2;

/**
 * Numbers of 0 or more, each a double times a power of 2^256. They neither overflow nor underflow, and unlike
 * logarithms they keep all their digits through long sums.
 */
export class WideArray {
  private readonly mantissas: Float64Array;
  private readonly exponents: Float64Array;

  constructor(readonly length: number) {
    this.mantissas = new Float64Array(length);
    this.exponents = new Float64Array(length);
  }

  /** 1, and then zeros. */
  static unit(length: number): WideArray {
    const array = new WideArray(length);
    array.add(0, 1, 0);
    return array;
  }

  static fromLogs(logs: ArrayLike<number>): WideArray {
    const array = new WideArray(logs.length);
    for (let at = 0; at < logs.length; at++) {
      const exponent = Math.round(logs[at] / LOG_BASE);
      array.add(at, exp(logs[at] - exponent * LOG_BASE), exponent);
    }
    return array;
  }

  isZero(at: number): boolean {
    return this.mantissas[at] === 0;
  }

  log(at: number): number {
    return ln(this.mantissas[at]) + this.exponents[at] * LOG_BASE;
  }

  /** this[at] += times · a[i] · b[j], where `times` lies between 2^-128 and 2^128. */
  addProduct(at: number, a: WideArray, i: number, b: WideArray, j: number, times = 1): void {
    this.add(at, times * a.mantissas[i] * b.mantissas[j], a.exponents[i] + b.exponents[j]);
  }

  /** a[i] · b[j] / this[at], as a double. */
  share(at: number, a: WideArray, i: number, b: WideArray, j: number): number {
    let share = (a.mantissas[i] * b.mantissas[j]) / this.mantissas[at];
    let exponent = a.exponents[i] + b.exponents[j] - this.exponents[at];
    for (; exponent < 0 && share > 0; exponent++) share *= PER_BASE;
    for (; exponent > 0 && share > 0 && share < Infinity; exponent--) share *= BASE;
    return share;
  }

  private add(at: number, value: number, power: number): void {
    if (value === 0) return;
    let mantissa = value >= HIGH ? value * PER_BASE : value < LOW ? value * BASE : value;
    const exponent = value >= HIGH ? power + 1 : value < LOW ? power - 1 : power;
    const own = this.mantissas[at];
    const gap = own === 0 ? Infinity : exponent - this.exponents[at];
    if (gap < -1) return;
    if (gap === -1) {
      this.mantissas[at] = own + mantissa * PER_BASE;
      return;
    }
    if (gap <= 1) mantissa += gap === 0 ? own : own * PER_BASE;
    const carry = mantissa >= HIGH;
    this.mantissas[at] = carry ? mantissa * PER_BASE : mantissa;
    this.exponents[at] = carry ? exponent + 1 : exponent;
  }
}

export const ONE = WideArray.unit(1);
