import { chainOf } from '../../engine/markov/chain';
import { likeliest, type StateDistribution } from '../../engine/markov/distribution';
import { isMarkovian } from '../../engine/model/features';
import { rateAt, sizeOf, type RateMatrix } from '../../engine/numerics/matrix';
import { compile } from '../../engine/model/compile';
import { erased } from '../../engine/model/erase';
import { refuseUnbounded } from '../../engine/states/unbounded';
import { toCsv } from '../../formats/csv';
import type { JobContext } from '../../runtime/context';
import { withProvenance } from '../provenance';
import { progressListeners } from './progress';
import type { SolveInput, SolveProgress, SolveResult, TextFile } from './types';

const CHARACTERS_A_PIECE = 2 ** 16;

export interface GeneratorResult extends Pick<SolveResult, 'seconds' | 'netVersion'> {
  tangible: string;
  matrixMarket: TextFile;
}

/** The generator among the tangible markings. Its rows have the numbers that the CSV file of markings gives. */
export function generator(
  { net, maxStates }: Pick<SolveInput, 'net' | 'maxStates'>,
  context: JobContext<SolveProgress>,
): GeneratorResult {
  return withProvenance(net, () => {
    const model = erased(compile(net));
    if (isMarkovian(model)) refuseUnbounded(model);
    const { matrix } = chainOf(model, { maxStates, ...progressListeners(context) });
    return { tangible: String(sizeOf(matrix)), matrixMarket: matrixMarket(matrix) };
  });
}

/** Every tangible marking, the likeliest first. */
export function markingsCsv(places: string[], { space, markings, probabilities }: StateDistribution): TextFile {
  const file = new TextWriter();
  const marking = space.marking(0);
  const tokens = marking.subarray(0, places.length);
  file.write(toCsv([['state', 'probability', ...places]]));
  for (const i of likeliest(probabilities, Infinity)) {
    space.marking(markings[i], marking);
    file.write(`${i + 1},${probabilities[i]},${tokens.join()}\r\n`);
  }
  return file.finish();
}

function matrixMarket(matrix: RateMatrix): TextFile {
  const size = sizeOf(matrix);
  const body = new TextWriter();
  let entries = 0;
  for (let i = 0; i < size; i++) {
    const row = new Map<number, number>();
    let exit = 0;
    for (let k = matrix.start[i]; k < matrix.start[i + 1]; k++) {
      const j = matrix.target[k];
      if (j === i) continue;
      row.set(j, (row.get(j) ?? 0) + rateAt(matrix, k));
      exit += rateAt(matrix, k);
    }
    if (exit > 0) row.set(i, -exit);
    for (const [j, rate] of row) body.write(`${i + 1} ${j + 1} ${rate}\n`);
    entries += row.size;
  }
  const head = new TextWriter();
  head.write('%%MatrixMarket matrix coordinate real general\n');
  head.write('% Generator of a Markov chain: entry (i, j) is the rate from tangible marking i to j.\n');
  head.write(`${size} ${size} ${entries}\n`);
  return [...head.finish(), ...body.finish()];
}

class TextWriter {
  private readonly pieces: TextFile = [];
  private readonly encoder = new TextEncoder();
  private text = '';

  write(text: string): void {
    this.text += text;
    if (this.text.length > CHARACTERS_A_PIECE) this.finish();
  }

  finish(): TextFile {
    this.pieces.push(this.encoder.encode(this.text));
    this.text = '';
    return this.pieces;
  }
}
