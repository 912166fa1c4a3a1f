import { chiSquareTest } from '../../engine/fit/chi-square';
import { cellShares, distributionFor } from '../../engine/fit/families';
import { kolmogorovTest } from '../../engine/fit/kolmogorov';
import { histogramOf, quantilePairs } from '../../engine/fit/plots';
import { rankFamilies } from '../../engine/fit/rank';
import { sampleOf, sliceMeans, type Sample } from '../../engine/fit/sample';
import { randomStream } from '../../engine/stats/random';
import { readTable } from '../../formats/table';
import { MethodError } from '../../net/errors';
import { countOf, formatNumber } from '../../net/numbers';
import { columnName, numericColumns } from './columns';
import { readObservations } from './observations';
import { previewOf } from './preview';
import type { Fit, FitProgress, FitResult, FittedDelay } from './types';
import { FIT, type FitInput } from '../../options/fit';
import { withDefaults } from '../../options/schema';

const EMPIRICAL_VALUES = 1000;
const FEW_VALUES = 30;
/** Values whose deviation is a smaller share of their mean differ only by rounding errors. */
const CONSTANT = 1e-12;

/** Two tests are looked at, so each is held to a strict level. */
const LEVEL = 0.01;

function isRejected({ chiSquare, kolmogorovSmirnov }: Fit): boolean {
  return [chiSquare, kolmogorovSmirnov].some((test) => test !== undefined && test.p < LEVEL);
}

/** With six digits of the spread, however small that is beside the mean. */
function written(distribution: FittedDelay['distribution'], parameters: number[], { mean, sd }: Sample): FittedDelay {
  const digits = Math.min(15, 6 + (sd > 0 ? Math.max(0, Math.floor(Math.log10(mean / sd))) : Infinity));
  const rounded = parameters.map((value) => Number(value.toPrecision(digits)));
  if (distribution === 'hyperexp') {
    const larger = rounded[0] > rounded[2] ? 0 : 2;
    rounded[larger] = Number((1 - rounded[2 - larger]).toPrecision(15));
  }
  return { distribution, parameters, arguments: rounded.map(String) };
}

function remarksOn({ count, values, step, cells }: Sample): string[] {
  const zeros = values.findLastIndex((value) => value === 0) + 1;
  return [
    count < FEW_VALUES && `${countOf(count, 'value')} can hardly tell one distribution from another`,
    cells && step > 0 && `the values were taken as rounded to the nearest ${formatNumber(step)}`,
    zeros > 0 && step > 0 && `${countOf(zeros, 'value')} of 0 counted as shorter than ${formatNumber(step / 2)}`,
  ].filter((remark) => typeof remark === 'string');
}

interface FitListener {
  report: (progress: FitProgress) => void;
  /** Awaited between the tests, so that they can be cancelled. */
  checkpoint: () => Promise<void>;
}

/** Fits every family of delays to a table's values or bins, ranks the fits, and tests them. */
export async function fit(input: FitInput, { report, checkpoint }: FitListener): Promise<FitResult> {
  const { seed, replicates } = withDefaults(FIT.options, input);
  const text =
    typeof input.table === 'string' ? input.table : (await import('../../formats/decode')).decodeText(input.table);
  const table = readTable(text, { decimal: input.decimal });
  const columns = Object.fromEntries(numericColumns(table).map((at) => [at + 1, columnName(table, at)]));
  const preview = previewOf(table);
  report({ columns, preview });
  const { observations, warnings, ...source } = readObservations(table, input);
  const sample = sampleOf(observations);
  const { count, mean, sd } = sample;
  const summary = {
    ...source,
    count,
    mean,
    sd,
    cv: sd && sd / mean,
    data: 'bins' in observations ? 'binned' : sample.cells ? 'rounded' : 'exact',
    empirical: written('empirical', [...sliceMeans(sample.values, EMPIRICAL_VALUES)], sample),
    warnings: [...warnings, ...remarksOn(sample)],
  } as const satisfies Partial<FitResult>;
  if (summary.cv < CONSTANT) return { ...summary, fits: [{ ...written('det', [mean], sample), mean }], skipped: [] };

  const histogram = histogramOf(observations, sample);
  const { ranked, skipped } = rankFamilies(sample);
  if (ranked.length === 0) throw new MethodError(`no distribution can be fitted: ${skipped[0].reason}`);
  const fits = ranked.map((law): Fit => ({
    ...law,
    ...written(law.distribution, law.parameters, sample),
    mean: distributionFor(law).mean,
    chiSquare: chiSquareTest(law, sample),
    expected: cellShares(law, histogram.edges).map((share) => share * count),
    quantiles: quantilePairs(law, sample),
  }));
  const result = { ...summary, fits, skipped, histogram };
  report({ columns, preview, untested: result });

  const tested: Fit[] = [];
  for (const [at, law] of ranked.entries()) {
    await checkpoint();
    tested.push({ ...fits[at], kolmogorovSmirnov: kolmogorovTest(law, sample, replicates, randomStream(seed, at)) });
  }
  const doubts = [
    isRejected(tested[0]) &&
      'the tests reject even the best fit; the empirical distribution keeps the data as they are',
    Math.abs(tested[0].mean - mean) > 0.1 * mean &&
      `the best fit has a mean of ${formatNumber(tested[0].mean, 4)}, and the data have ${formatNumber(mean, 4)}`,
  ].filter((doubt) => typeof doubt === 'string');
  return { ...result, fits: tested, warnings: [...result.warnings, ...doubts] };
}
