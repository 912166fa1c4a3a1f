import { expect, test } from 'vitest';
import { parseSpn } from '../../../formats/spn/read';
import { compile } from '../../model/compile';
import { Enabling, FiringRule } from '../../model/firing-rule';
import { enabledBySubtotals } from './summing-rule';

test('subtotals enable what the firing rule does, until the guard on a total ends the run', () => {
  const model = compile(
    parseSpn(`colour U = 1..30\nvar u: U\nplace up: U = <all>\nplace down: U
transition fail: <u> up -> <u> down; rate u / (1 + #down); when #down < 12 AND any(v in U: #up[v] = 1)`),
  );
  const [rule, marking] = [new FiringRule(model), model.initial.slice()];
  const enabled = enabledBySubtotals(rule);
  for (let down = 0; down <= 12; down++) {
    const found = enabled(marking, new Enabling(model));
    expect(found).toEqual(rule.enabled(marking, new Enabling(model)));
    expect(found.count).toBe(down < 12 ? 30 - down : 0);
    if (found.count > 0) rule.fire(found.transitions[0], 0, marking);
  }
});
