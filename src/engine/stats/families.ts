import exp from '@stdlib/math-base-special-exp';
import gammaln from '@stdlib/math-base-special-gammaln';
import type { DistributionName } from '../../net/types';
import { sumBy } from '../numerics/arithmetic';
import * as densities from './densities';
import * as draws from './draws';
import { quickExp } from './quick-exp';
import { uniform, type Stream } from './random';
import * as residuals from './residuals';
import { exponential } from './ziggurat';

/** An `expoly` is apart, since its arguments are functions. */
export type PlainDistributionName = Exclude<DistributionName, 'expoly'>;

/** All that the engine knows of a distribution, as functions of its checked arguments. */
interface DistributionFamily {
  distribution: (values: number[]) => densities.Distribution;
  draw: (random: Stream, values: number[]) => number;
  /** What is left of the delay, given that it is longer than an age above 0. NaN if it cannot be. */
  residual: (random: Stream, values: number[], age: number) => number;
  secondMoment: (values: number[], mean: number) => number;
  /** 1 if a running delay never has more time left, on average, than a new one (NBUE), -1 if never less, 0 if both. */
  ageing?: (values: number[]) => number;
}

const byShape = ([shape]: number[]): number => Math.sign(shape - 1);

const GAMMA: DistributionFamily = {
  distribution: densities.gamma,
  draw: (random, values) => draws.gamma(random, values[0]) / values[1],
  residual: residuals.gamma,
  secondMoment: ([shape, rate]) => (shape / rate) * ((shape + 1) / rate),
  ageing: byShape,
};

export const FAMILIES: Record<PlainDistributionName, DistributionFamily> = {
  det: {
    distribution: densities.discrete,
    draw: (_, values) => values[0],
    residual: residuals.discrete,
    secondMoment: ([delay]) => delay * delay,
    ageing: () => 1,
  },
  uniform: {
    distribution: ([a, b]) => (a === b ? densities.discrete([a]) : densities.uniform(a, b)),
    draw: (random, values) => values[0] + (values[1] - values[0]) * uniform(random),
    residual: residuals.even,
    secondMoment: ([a, b]) => (a * a + a * b + b * b) / 3,
    ageing: () => 1,
  },
  erlang: { ...GAMMA, draw: (random, values) => draws.erlang(random, values[0]) / values[1] },
  gamma: GAMMA,
  weibull: {
    distribution: densities.weibull,
    draw: (random, values) => values[1] * draws.weibull(random, values[0]),
    residual: residuals.weibull,
    secondMoment: ([shape, scale]) => scale * scale * exp(gammaln(1 + 2 / shape)),
    ageing: byShape,
  },
  lognormal: {
    distribution: ([mu, sigma]) => (sigma === 0 ? densities.discrete([exp(mu)]) : densities.lognormal(mu, sigma)),
    draw: (random, values) => quickExp(values[0] + values[1] * draws.normal(random)),
    residual: residuals.lognormal,
    secondMoment: ([mu, sigma]) => exp(2 * mu + 2 * sigma * sigma),
  },
  pareto: {
    distribution: densities.pareto,
    draw: (random, values) => values[0] * exp(exponential(random) / values[1]),
    residual: residuals.pareto,
    secondMoment: ([scale, shape]) => (shape > 2 ? (scale * scale * shape) / (shape - 2) : Infinity),
  },
  triangular: {
    distribution: ([a, mode, b]) => (a === b ? densities.discrete([a]) : densities.triangular(a, mode, b)),
    draw: (random, values) => draws.triangular(random, values[0], values[1], values[2]),
    residual: residuals.triangular,
    secondMoment: ([a, mode, b]) => (a * a + mode * mode + b * b + a * mode + a * b + mode * b) / 6,
    ageing: () => 1,
  },
  normal: {
    distribution: ([centre, sd]) => (sd === 0 ? densities.discrete([centre]) : densities.cutNormal(centre, sd)),
    draw: (random, values) => draws.cutNormal(random, values[0], values[1]),
    residual: residuals.normal,
    secondMoment: ([centre, sd], mean) => sd * sd + centre * mean,
    ageing: () => 1,
  },
  hyperexp: {
    distribution: densities.hyperexp,
    draw: draws.hyperexp,
    residual: residuals.hyperexp,
    secondMoment: (values) =>
      sumBy(values, (share, at) => (at % 2 === 0 ? (2 * share) / (values[at + 1] * values[at + 1]) : 0)),
    ageing: () => -1,
  },
  empirical: {
    distribution: densities.discrete,
    draw: (random, values) => values[Math.floor(uniform(random) * values.length)],
    residual: residuals.discrete,
    secondMoment: (values) => sumBy(values, (value) => value * value) / values.length,
  },
};
