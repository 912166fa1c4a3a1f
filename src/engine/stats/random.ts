/** The state of a xoshiro128++ generator: four words, changed in place. `slice()` clones it. */
export type Stream = Int32Array;

const WORD = 0x1_0000_0000;
/** 2^-53. */
const UNIT = 1 / 9_007_199_254_740_992;

/**
 * The stream of one replication. Seed and index are whole numbers below 2^53. Parts of a job that number their
 * replications separately, such as a pilot, differ in `family`. It is written into `state`, if that is given.
 */
export function randomStream(seed: number, index: number, family = 0, state: Stream = new Int32Array(4)): Stream {
  // Each word keeps the low 32 bits of what it is given.
  state[0] = seed;
  state[1] = seed / WORD + (family << 21);
  state[2] = index;
  state[3] = index / WORD;
  // Each step can be undone, so different keys give different states.
  for (let step = 0; step < 12; step++)
    state[step & 3] ^= scramble(state[(step + 3) & 3] + Math.imul(step + 1, 0x9e3779b9));
  return state;
}

export function scramble(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}

/** 32 random bits, as a signed integer. */
export function nextWord(stream: Stream): number {
  const a = stream[0];
  const b = stream[1];
  const c = stream[2] ^ a;
  const d = stream[3] ^ b;
  const sum = (a + stream[3]) | 0;
  stream[0] = a ^ d;
  stream[1] = b ^ c;
  stream[2] = c ^ (b << 9);
  stream[3] = (d << 11) | (d >>> 21);
  return (((sum << 7) | (sum >>> 25)) + a) | 0;
}

/** Uniform on [0, 1), with 53 random bits. */
export function uniform(stream: Stream): number {
  return ((nextWord(stream) >>> 5) * 0x400_0000 + (nextWord(stream) >>> 6)) * UNIT;
}

/** Uniform on (0, 1), for logarithms and inverse distribution functions. */
export function openUniform(stream: Stream): number {
  for (;;) {
    const draw = uniform(stream);
    if (draw > 0) return draw;
  }
}
