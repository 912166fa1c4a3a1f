export function sumOf(values: readonly number[]): number {
  return sumBy(values, (value) => value);
}

export function sumBy<Item>(items: readonly Item[], term: (item: Item, at: number) => number): number {
  return items.reduce((sum, item, at) => sum + term(item, at), 0);
}

export function dot(a: number[], b: number[]): number {
  return sumBy(a, (value, at) => value * b[at]);
}

export function gcd(a: number, b: number): number {
  return b === 0 ? Math.abs(a) : gcd(b, a % b);
}

/** The least whole number from `low` on that passes a test which all greater ones pass too, or else `high`. */
export function firstPassing(low: number, high: number, passes: (value: number) => boolean): number {
  while (low < high) {
    const middle = low + Math.floor((high - low) / 2);
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Halves, so many times, an interval at whose lower end a test holds and at whose upper end it fails. */
export function bisect(low: number, high: number, steps: number, holds: (value: number) => boolean): [number, number] {
  for (let step = 0; step < steps; step++) {
    const middle = (low + high) / 2;
    if (holds(middle)) low = middle;
    else high = middle;
  }
  return [low, high];
}
