/** Gives the expression for a multiple of some quantity. */
export type Scale = (factor: number) => string;

/** All that the document and the editor know of a distribution. Its mathematics is in `engine/stats/laws.ts`. */
interface Signature {
  label: string;
  hint: string;
  /** Arguments to start from, given multiples of the mean delay and of its inverse. They keep that mean. */
  start: (mean: Scale, rate: Scale) => string[];
  parameters: string[];
  /** The parameters may be given again, as a group, any number of times. */
  repeats?: true;
  /** What is wrong with these finite values, if anything. An `expoly` density is passed as 0. */
  check: (values: number[]) => string | undefined;
}

/** How far shares that should add up to 1 may miss it. */
export const SHARE_TOLERANCE = 1e-9;

function unless(holds: boolean, message: string): string | undefined {
  return holds ? undefined : message;
}

function everyNth(values: number[], first: number, step: number): number[] {
  return values.filter((_, index) => index % step === first);
}

export function checkShares(shares: number[]): string | undefined {
  const sum = shares.reduce((a, b) => a + b, 0);
  return (
    unless(
      shares.every((share) => share >= 0),
      'a share cannot be negative',
    ) ?? unless(Math.abs(sum - 1) <= SHARE_TOLERANCE, `the shares add up to ${Number(sum.toPrecision(12))}, not 1`)
  );
}

const bothPositive = ([a, b]: number[]): string | undefined => unless(a > 0 && b > 0, 'both values must be above 0');

const SIGNATURES = {
  det: {
    label: 'Deterministic',
    hint: 'Always the same delay.',
    start: (mean) => [mean(1)],
    parameters: ['delay'],
    check: ([delay]) => unless(delay >= 0, 'the delay cannot be negative'),
  },
  uniform: {
    label: 'Uniform',
    hint: 'Any delay in a range is as likely.',
    start: (mean) => [mean(0.5), mean(1.5)],
    parameters: ['from', 'to'],
    check: ([a, b]) => unless(a >= 0 && a <= b, 'it needs 0 ≤ from ≤ to'),
  },
  erlang: {
    label: 'Erlang',
    hint: 'A sum of exponential stages.',
    start: (_, rate) => ['2', rate(2)],
    parameters: ['stages', 'rate'],
    check: (values) => bothPositive(values) ?? unless(Number.isInteger(values[0]), 'the stages must be a whole number'),
  },
  gamma: {
    label: 'Gamma',
    hint: 'Erlang, with any positive shape.',
    start: (_, rate) => ['2', rate(2)],
    parameters: ['shape', 'rate'],
    check: bothPositive,
  },
  weibull: {
    label: 'Weibull',
    hint: 'A lifetime; a shape above 1 means wear.',
    start: (mean) => ['1', mean(1)],
    parameters: ['shape', 'scale'],
    check: bothPositive,
  },
  lognormal: {
    label: 'Lognormal',
    hint: 'Its logarithm is normal, with mu and sigma.',
    start: (mean) => [mean(1) === '1' ? '-0.125' : `log(${mean(1)}) - 0.125`, '0.5'],
    parameters: ['mu', 'sigma'],
    check: ([, sigma]) => unless(sigma >= 0, 'sigma cannot be negative'),
  },
  pareto: {
    label: 'Pareto',
    hint: 'A heavy tail, from the scale upwards.',
    start: (mean) => [mean(0.75), '4'],
    parameters: ['scale', 'shape'],
    check: bothPositive,
  },
  triangular: {
    label: 'Triangular',
    hint: 'A least, a likeliest and a greatest delay.',
    start: (mean) => ['0', mean(1), mean(2)],
    parameters: ['from', 'mode', 'to'],
    check: ([a, mode, b]) => unless(a >= 0 && a <= mode && mode <= b, 'it needs 0 ≤ from ≤ mode ≤ to'),
  },
  normal: {
    label: 'Normal',
    hint: 'A bell curve, cut off at 0.',
    start: (mean) => [mean(1), mean(0.1)],
    parameters: ['mean', 'sd'],
    check: ([mean, sd]) => unless(sd > 0 || (sd === 0 && mean >= 0), 'the standard deviation must be above 0'),
  },
  hyperexp: {
    label: 'Hyperexponential',
    hint: 'One of several rates, drawn by its share.',
    start: (_, rate) => ['0.6', rate(3), '0.4', rate(0.5)],
    parameters: ['share', 'rate'],
    repeats: true,
    check: (values) =>
      checkShares(everyNth(values, 0, 2)) ??
      unless(
        everyNth(values, 1, 2).every((rate) => rate > 0),
        'every rate must be above 0',
      ),
  },
  empirical: {
    label: 'Empirical',
    hint: 'One of these delays, each as likely.',
    start: (mean) => [mean(0.5), mean(1), mean(1.5)],
    parameters: ['delay'],
    repeats: true,
    check: (values) =>
      unless(
        values.every((delay) => delay >= 0),
        'a delay cannot be negative',
      ),
  },
  expoly: {
    label: 'Expolynomial',
    hint: 'A density in pieces: sums of c*x^k*exp(-a*x).',
    start: (mean, rate) => [rate(0.5), '0', mean(2)],
    parameters: ['density', 'from', 'to'],
    repeats: true,
    check: (values) =>
      unless(
        everyNth(values, 1, 3).every((from, piece) => from >= 0 && from < values[3 * piece + 2]),
        'each piece needs 0 ≤ from < to',
      ),
  },
} satisfies Record<string, Signature>;

export type DistributionName = keyof typeof SIGNATURES;

export const DISTRIBUTIONS: Record<DistributionName, Signature> = SIGNATURES;

/** The name of a distribution's argument at this position. */
export function parameterAt(distribution: DistributionName, index: number): string {
  const { parameters } = DISTRIBUTIONS[distribution];
  return parameters[index % parameters.length];
}

export function checkArity(distribution: DistributionName, count: number): string | undefined {
  const { parameters, repeats } = DISTRIBUTIONS[distribution];
  const fits = repeats ? count > 0 && count % parameters.length === 0 : count === parameters.length;
  return unless(fits, `write ${distribution}(${parameters.join(', ')}${repeats ? ', …' : ''})`);
}
