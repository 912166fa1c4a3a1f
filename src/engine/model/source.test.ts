import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../net/errors';
import { binary, call, constant, evaluate } from '../../net/expression/formula';
import { emptyNet } from '../../net/elements';
import { Scope } from '../../net/scope';
import { randomNets } from '../../testing/random-nets';
import { busyServers } from './busy-servers';
import { compile } from './compile';
import { FiringRule } from './firing-rule';
import { fireSource, formulaSource, instantiate, intensitySource, sharesSource } from './source';

const site = { tokens: (place) => `m[${place}]`, fault: 'return "fault";' };
const generated = (body) => instantiate(`return (m) => { ${body} };`);

function orFault(ask) {
  try {
    return ask();
  } catch (error) {
    if (error instanceof InputError) return 'fault';
    throw error;
  }
}

test('generated code, formulas and tables agree on intensities, shares, successors and faults', () => {
  const seen = { fired: 0, faults: 0 };
  const markings = fc.array(fc.array(fc.nat(4), { minLength: 4, maxLength: 4 }), { minLength: 8, maxLength: 8 });
  const property = fc.property(randomNets({ open: true, faulty: true }), markings, (net, tokens) => {
    const model = compile(net);
    const rule = new FiringRule(model);
    for (const [t, { bags }] of model.transitions.entries()) {
      const intensity = generated(`let r; ${intensitySource(model, t, 'r', site)} return r;`);
      const busy = busyServers(model, model.transitions[t]);
      const asFormula = call('if', [busy, binary(model.transitions[t].rate, '*', busy), constant(0)]);
      for (const counts of tokens) {
        const marking = Float64Array.from(model.places, ({ capacity }, p) => Math.min(counts[p], capacity));
        const expected = orFault(() => rule.intensity(t, marking));
        expect(intensity(marking)).toBe(expected);
        if (expected === 'fault') seen.faults++;
        else expect(evaluate(asFormula, marking)).toBe(expected);
        if (!(expected > 0)) continue;
        for (const bag of bags.keys()) {
          const share = generated(`${sharesSource(model, t, site)} return $share${bag};`);
          expect(share(marking)).toBe(orFault(() => rule.share(t, bag, marking)));
          const next = marking.slice();
          const fire = generated(`${fireSource(model, t, bag, site)} return m;`);
          expect(fire(marking.slice())).toEqual(orFault(() => (rule.fire(t, bag, next), next)));
          seen.fired++;
        }
      }
    }
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
  expect(seen.fired).toBeGreaterThan(1000);
  expect(seen.faults).toBeGreaterThan(50);
});

test('generated expressions give the same bits as the evaluator, undefined values included', () => {
  const scope = new Scope({ ...emptyNet(), places: ['a', 'b'].map((name) => ({ id: name, name, tokens: '0' })) });
  const operators = ['+', '-', '*', '/', '^', '=', '!=', '<', '<=', '>', '>=', 'AND', 'OR'];
  const { expression } = fc.letrec((tie) => ({
    expression: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom('#a', '#b', '0', '2', '0.1', '1e300'),
      fc.tuple(tie('expression'), fc.constantFrom(...operators), tie('expression')).map((x) => `(${x.join(' ')})`),
      fc
        .tuple(fc.constantFrom('-', 'NOT', 'abs', 'floor', 'log', 'exp', 'sqrt'), tie('expression'))
        .map(([f, x]) => `(${f}(${x}))`),
      fc
        .tuple(fc.constantFrom('min', 'max', 'mod'), tie('expression'), tie('expression'))
        .map(([f, x, y]) => `${f}(${x}, ${y})`),
      fc.array(tie('expression'), { minLength: 3, maxLength: 3 }).map((x) => `if(${x.join(', ')})`),
    ),
  }));
  const property = fc.property(expression, fc.nat(2), fc.nat(2), (source, a, b) => {
    const formula = scope.formula(source);
    expect(generated(`return ${formulaSource(formula, site.tokens)};`)([a, b])).toBe(evaluate(formula, [a, b]));
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test('a sum over 20,000 places is evaluated and generated', () => {
  const places = Array.from({ length: 20_000 }, (_, p) => ({ id: `p${p}`, name: `p${p}`, tokens: '0' }));
  const formula = new Scope({ ...emptyNet(), places }).formula(places.map(({ name }) => `#${name}`).join(' + '));
  const marking = new Float64Array(places.length).fill(2);
  expect(evaluate(formula, marking)).toBe(40_000);
  expect(generated(`return ${formulaSource(formula, site.tokens)};`)(marking)).toBe(40_000);
});
