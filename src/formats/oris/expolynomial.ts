import { emptyNet } from '../../net/elements';
import { InputError } from '../../net/errors';
import { evaluate, type Formula } from '../../net/expression/formula';
import { FUNCTIONS } from '../../net/expression/operations';
import { Scope } from '../../net/scope';
import { formulaOf } from '../../net/typed/expression';
import type { Source } from '../../net/types';
import { translate, type Language } from '../foreign/translate';

const DENSITY: Language = { operators: { '^': '^' }, functions: { exp: 'exp' } };
const [STEP, STEPS] = [1 / 256, 1100];

/** The arguments of `expoly` from ORIS's lists of pieces, which it scales to integrate to 1. */
export function expolyArguments(expressions: string, starts: string, ends: string): Source[] {
  const [densities, froms, tos] = [expressions, starts, ends].map((list) =>
    list.split(';').filter((item) => /\S/.test(item)),
  );
  if (froms.length !== densities.length || tos.length !== densities.length || densities.length === 0) {
    throw new InputError('expressions, efts and lfts must list the same number of pieces, with ";" between them');
  }
  const scope = new Scope(emptyNet());
  const pieces = densities.map((text, at) => ({
    // ORIS writes Exp[-2 x].
    density: translate(text.replace(/(?<![\w.])([\d.]+(?:e-?\d+)?)\s*x\b/gi, '$1 * x'), DENSITY),
    from: translate(froms[at], DENSITY),
    to: /inf|∞/i.test(tos[at]) ? 'inf' : translate(tos[at], DENSITY),
  }));
  const masses = pieces.map(({ density, from, to }) =>
    integral(formulaOf(scope.density(density)), scope.constant(from), to === 'inf' ? Infinity : scope.constant(to)),
  );
  const total = Number(masses.reduce((a, b) => a + b).toPrecision(10));
  if (!(total > 0 && total < Infinity)) throw new InputError('the density has no positive, finite integral');
  return pieces.flatMap(({ density, from, to }) => [total === 1 ? density : `(${density}) / ${total}`, from, to]);
}

/** By the double exponential rule, in which s = exp(π/2 sinh u) runs over (0, ∞). */
function integral(density: Formula, from: number, to: number): number {
  const exp = FUNCTIONS.exp.apply;
  let sum = 0;
  for (let step = -STEPS; step <= STEPS; step++) {
    const [up, down] = [exp(step * STEP), exp(-step * STEP)];
    const s = exp((Math.PI / 4) * (up - down));
    const [x, slope] =
      to === Infinity ? [from + s, 1] : [from + ((to - from) * s) / (1 + s), (to - from) / (1 + s) / (1 + s)];
    // Far out, a power that overflows meets a factor that is 0.
    sum += evaluate(density, [x]) * slope * s * (Math.PI / 4) * (up + down) || 0;
  }
  return sum * STEP;
}
