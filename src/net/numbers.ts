/** A number for people to read: `digits` significant digits without trailing zeros, and whole numbers in full. */
export function formatNumber(value: number, digits = 6): string {
  if (Number.isNaN(value)) return 'undefined';
  if (!Number.isFinite(value)) return value > 0 ? '∞' : '-∞';
  if (Number.isInteger(value) && Math.abs(value) < 1e16) return String(value);
  const rounded = Number(value.toPrecision(digits));
  return Math.abs(rounded) < 1e-4 || Math.abs(rounded) >= 1e9 ? rounded.toExponential() : String(rounded);
}

/** A count with its thousands marked. A string holds a count beyond 2^53. */
export function formatCount(count: number | bigint | string): string {
  return (typeof count === 'string' ? BigInt(count) : count).toLocaleString('en-US');
}

/** In full while that can be read, and then as `2^200` or `about 1.61e60`. */
export function formatHugeCount(digits: string): string {
  if (digits.length <= 24) return formatCount(digits);
  const bits = BigInt(digits).toString(2);
  if (!bits.includes('1', 1)) return `2^${bits.length - 1}`;
  const [mantissa, carry] = Number(`${digits[0]}.${digits.slice(1, 9)}`)
    .toExponential(2)
    .split('e');
  return `about ${mantissa}e${digits.length - 1 + Number(carry)}`;
}

export function formatSeconds(seconds: number): string {
  return seconds < 1 ? `${Math.round(seconds * 1000)} ms` : `${formatNumber(seconds, 3)} s`;
}

/** `1 marking`, `4,600 markings`. */
export function countOf(count: number | bigint | string, noun: string, plural = `${noun}s`): string {
  return `${formatCount(count)} ${String(count) === '1' ? noun : plural}`;
}

/** A plain decimal number, or NaN. `Number` alone would take "" and "0x10", and `parseFloat` would cut "1,5" short. */
export function parseNumber(text: string): number {
  return /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text.trim()) ? Number(text) : NaN;
}

export function formatPercent(share: number, digits = 2): string {
  return `${formatNumber(100 * share, digits)}%`;
}

// The one rule for the digits of a result: an exact value has 8 significant digits, or as many as its error leaves,
// and an estimate ends at the second digit of its interval's width. CSV and JSON have every digit.

const EXACT_DIGITS = 8;
const DIGITS_NEAR_ONE = 10;
const MOST_DIGITS = 15;

/** An exact value. `error` is how far off it may be, where a method says so. */
export function formatValue(value: number, error = 0): string {
  // An availability of 0.999999997 must not read 1.
  const digits = value > 0.9999995 && value < 1 ? DIGITS_NEAR_ONE : EXACT_DIGITS;
  const known = error > 0 && value !== 0 ? exponentOf(value) - exponentOf(error) : MOST_DIGITS;
  return formatNumber(value, Math.max(1, Math.min(known || 1, digits)));
}

/** A number from its logarithm, also where a double could not hold it. */
/* oxlint-disable sojourn/portable-maths -- only digits to show come of it */
export function formatFromLog(log: number, digits = EXACT_DIGITS): string {
  if (Math.abs(log) < 700 || !Number.isFinite(log)) return formatNumber(Math.exp(log), digits);
  const power = Math.floor(log / Math.LN10);
  return `${formatNumber(Math.exp(log - power * Math.LN10), digits)}e${power > 0 ? '+' : ''}${power}`;
}
/* oxlint-enable sojourn/portable-maths */

type Ends<Each> = Record<'value' | 'low' | 'high', Each>;

/** An estimate and its bounds, all to the same decimal place, with trailing zeros. Bounds are rounded outwards. */
export function formatEstimate({ value, low, high }: Ends<number>): Ends<string> {
  const width = high - low;
  if (!(width > 0 && Number.isFinite(width + value))) {
    const digits = width > 0 ? 3 : EXACT_DIGITS;
    return { value: formatNumber(value, digits), low: formatNumber(low, digits), high: formatNumber(high, digits) };
  }
  const size = exponentOf(Math.max(Math.abs(low), Math.abs(high), Math.abs(value)));
  const last = Math.max(size - MOST_DIGITS + 1, Math.min(exponentOf(width) - 1, size - 2));
  const inUnits = (each: number): number => {
    const [mantissa, exponent] = each.toExponential().split('e');
    return Number(`${mantissa}e${Number(exponent) - last}`);
  };
  const written = (units: number): string => {
    const rounded = Number(`${units}e${last}`);
    if (rounded === 0) return '0';
    if (size < -4 || size >= 9) return rounded.toExponential(Math.max(0, exponentOf(rounded) - last));
    return rounded.toFixed(Math.max(0, -last));
  };
  // A value far smaller than its interval is not 0 for that.
  const units = Math.round(inUnits(value));
  return {
    value: units === 0 ? formatNumber(value, 1) : written(units),
    low: written(Math.floor(inUnits(low))),
    high: written(Math.ceil(inUnits(high))),
  };
}

/** Rounded outwards, so that what is shown is a bound too. Bounds that meet are a value, and round as one. */
export function formatBounds({ low, high }: Record<'low' | 'high', number | null>): Record<'low' | 'high', string> {
  const meet = low !== null && high !== null && high - low <= 1e-9 * Math.abs(high);
  const outwards = (bound: number, direction: number): string => {
    const rounded = Number(bound.toPrecision(EXACT_DIGITS));
    const step = Number(`1e${exponentOf(bound) + 1 - EXACT_DIGITS}`);
    const inside = !meet && !Number.isInteger(bound) && direction * (bound - rounded) > 1e-11 * Math.abs(bound);
    return formatNumber(inside ? rounded + direction * step : bound, EXACT_DIGITS);
  };
  // What rounding leaves of a lower bound of 0, as on 1 - X{serve} / X{arrive}.
  const isDust = low !== null && high !== null && low < 0 && -low < 1e-13 * high;
  return {
    low: low === null ? 'none' : outwards(isDust ? 0 : low, -1),
    high: high === null ? 'none' : outwards(high, 1),
  };
}

/** The power of ten of the first digit. */
function exponentOf(value: number): number {
  return Number(value.toExponential().split('e')[1]);
}
