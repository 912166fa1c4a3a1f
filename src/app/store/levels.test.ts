import { beforeEach, expect, test } from 'vitest';
import { parseSpn } from '../../formats/spn/read';
import { addParameter } from '../../net/edit/definitions';
import { setProperty } from '../../net/edit/properties';
import { removeElements } from '../../net/edit/remove';
import { flatId } from '../../net/instances';
import { figuresOnLevel, idsOnLevel, markingOnLevel } from '../canvas/on-level';
import { suggestInExpression } from '../expression/completion';
import { playableModel } from '../panels/play/playable';
import { shownMarking } from '../panels/shown-marking';
import {
  currentLevel,
  currentNet,
  edit,
  editNet,
  openModule,
  openNet,
  redo,
  showLevel,
  undo,
  useEditor,
} from './editor';
import { closeModule, openInstance, showLevelOf } from './levels';

const net = parseSpn(`param N = 3
module Stage(mu = 1)
  port input
  port tool
  place own
  transition work: input + tool -> own; rate mu
  measure m = E{#own}
end
module Line()
  port tool
  place buffer[1..N]
  instance stage[i in 1..N] = Stage(); input = buffer[i]; tool = tool
end
place tools
instance line[1..2] = Line(); tool = tools`);
const [stageModule, lineModule] = net.modules;
const [[line], [stage]] = [net.instances, lineModule.body.instances];
const [work] = stageModule.body.transitions;
const at = (first, second) => [
  { module: lineModule.id, instance: line.id, index: first },
  { module: stageModule.id, instance: stage.id, index: second },
];

beforeEach(() => openNet(net));

test('an edit inside changes the module alone, and undo and redo lead back to it', () => {
  openInstance(line.id);
  openInstance(stage.id);
  edit('Add', (level) => addParameter(setProperty(level, [work.id], 'rate', 'k'), 'k', 'k', 'N'));
  expect(currentNet().parameters).toBe(net.parameters);
  expect(currentNet().modules[0].body.parameters.map(({ name }) => name)).toEqual(['mu', 'k']);
  expect(currentNet().modules[0].body).not.toHaveProperty('modules');
  for (const travel of [undo, redo]) {
    closeModule(0);
    expect(currentLevel()).toBe(currentNet());
    travel();
    expect(openModule()).toBe(stageModule.id);
    expect(currentLevel().transitions[0].timing.rate).toBe(travel === undo ? 'mu' : 'k');
  }
  editNet('Delete', (whole) => removeElements(whole, [line.id]));
  expect(useEditor.getState().inside).toEqual([]);
});

test('a level shows a member or totals, and a shared place only once', () => {
  // tools; then for each line its buffers, and the own place of each stage.
  const marking = shownMarking(net, [7, 1, 2, 3, 10, 20, 30, 4, 5, 6, 40, 50, 60]);
  const shown = (...indices) => {
    showLevel(at(...indices));
    return stageModule.body.places.map(({ id }) => markingOnLevel(marking).get(id));
  };
  expect(shown(2, 3)).toEqual([6, 7, 60]);
  expect(shown(undefined, 1)).toEqual([5, 7, 50]);
  expect(shown(1, undefined)).toEqual([6, 7, 60]);
  expect(shown()).toEqual([21, 7, 210]);
});

test('a box stands for what is in it, and a total needs all its parts', () => {
  const id = flatId({ path: at(2, 3), element: work.id });
  const [enabled, figures] = [new Set([id]), { values: new Map([[id, 0.5]]) }];
  expect([...idsOnLevel(enabled)]).toEqual([line.id]);
  showLevel(at(1).slice(0, 1));
  expect([...idsOnLevel(enabled)]).toEqual([]);
  showLevel(at(2));
  expect([[...idsOnLevel(enabled)], figuresOnLevel(figures).get(work.id)]).toEqual([[work.id], undefined]);
  expect(showLevelOf(id)).toBe(work.id);
  expect(figuresOnLevel(figures).get(work.id)).toBe('0.5');
});

test.each([
  ['measure', 'E{#line[N - 1].stage.', 'own'],
  ['measure', 'X{line.stage[f(2)].w', 'work'],
  ['measure', '2 * line[1].stage[1].', 'm'],
  ['measure', 'E{#l', 'line'],
  ['parameter', 'Stage(', 'mu'],
  ['parameter', 'Stage(mu = 2).', 'm'],
])('a %s that begins %s goes on with %s', (quantity, before, wanted) => {
  expect(suggestInExpression(net, quantity, before).options.map(({ label }) => label)).toContain(wanted);
});

test('the token game refuses a long row before it is written out', () => {
  const row = (count) => parseSpn(`module M()\nplace p\nend\ninstance m[1..${count}] = M()`);
  expect(playableModel(row(3)).places).toHaveLength(3);
  expect(() => playableModel(row(90_000))).toThrow('shorter rows');
});
