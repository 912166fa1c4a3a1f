import { describe, expect, test } from 'vitest';
import { parseSpn } from '../../formats/spn/read';
import { withParameters } from '../../net/overrides';
import { expectClose } from '../../testing/close';
import { netText, referenceCases } from '../../testing/nets';
import { compile } from '../model/compile';
import { measureValue } from '../queries/measures';
import { detectProductForm } from './detect';
import { queryValue, solveByProductForm } from './solve';

const modelOf = (file: string, set = {}) => compile(withParameters(parseSpn(netText(`reference/${file}`)), set));

describe('reference nets', () => {
  test.each(referenceCases.filter((each) => 'productForm' in each))('$file $set', ({ file, set, ...expected }) => {
    const model = modelOf(file, set);
    expect(detectProductForm(model).holds).toBe(expected.productForm);
    if (!expected.productForm) return;
    for (const algorithm of ['auto', 'diagram'] as const) {
      const solution = solveByProductForm(model, { algorithm });
      const values = model.queries.map((query) => queryValue(solution, query));
      expect(solution.count()?.toString()).toBe(expected.states);
      for (const measure of model.measures) {
        expectClose(measureValue(model, measure, values).value, expected.measures[measure.name], 1e-10);
      }
    }
  });

  test('the open net is unstable at p5 when r7 is 0.9', () => {
    const problems = [expect.objectContaining({ code: 'unstable', element: 'p5' })];
    expect(() => solveByProductForm(modelOf('open-five.spn', { r7: 0.9 }))).toThrow(
      expect.objectContaining({ problems }),
    );
  });
});
