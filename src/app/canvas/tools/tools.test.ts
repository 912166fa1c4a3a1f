import { beforeEach, describe, expect, test, vi } from 'vitest';
import { describeElement, emptyNet } from '../../../net/elements';
import { currentNet, currentPage, openNet, select, undo, useEditor } from '../../store/editor';
import { useOverlay } from '../../store/overlay';
import { useToasts } from '../../store/toasts';
import { placeNode } from '../actions';
import { toPage, useCamera, zoomBy } from '../camera';
import { currentScene } from '../scene';
import { useCanvas, usePreview } from '../state';
import { confirm, escape, linkFromSelection, step, stepTowards } from './keyboard';
import { pointerDown, pointerMove, pointerUp, setTool } from './machine';
import { doubleClick } from './presses';

type Spot = [x: number, y: number];

const pointer = ([x, y]: Spot, keys = {}) => ({ screen: { x, y }, at: toPage({ x, y }), ...keys });

function hold(from: Spot, to: Spot, keys = {}) {
  pointerMove(pointer(from));
  pointerDown(pointer(from, keys));
  pointerMove(pointer(to, keys));
}

function drag(from: Spot, to: Spot, keys = {}) {
  hold(from, to, keys);
  pointerUp(pointer(to, keys));
}

const click = (spot: Spot, keys = {}) => drag(spot, spot, keys);
const idOf = (name: string) => [...currentNet().places, ...currentNet().transitions].find((n) => n.name === name).id;
const spotOf = (name: string) => currentPage().nodes[idOf(name)];
const arcs = () => currentNet().arcs.map(({ id }) => describeElement(currentNet(), id));
const selected = () => [...useEditor.getState().selection].map((id) => describeElement(currentNet(), id)).sort();
const steps = () => useEditor.getState().past.length;

const [P1, T1, P2]: Spot[] = [
  [100, 100],
  [300, 100],
  [100, 303],
];
const HANDLE_OF_P1: Spot = [133, 100];

beforeEach(() => {
  openNet(emptyNet());
  placeNode('place', { x: 100, y: 100 });
  placeNode('exponential', { x: 300, y: 100 });
  placeNode('place', { x: 100, y: 303 });
  openNet(currentNet());
  useCamera.setState({ x: 0, y: 0, zoom: 1, width: 800, height: 600 });
  setTool('select');
});

describe('arcs', () => {
  test('are dragged out of a handle', () => {
    drag(HANDLE_OF_P1, T1);
    expect(arcs()).toEqual(['arc from p1 to t1']);
  });

  test('are drawn by two clicks with an arc tool', () => {
    setTool('inhibitor');
    click(T1);
    click(P1);
    expect(arcs()).toEqual(['inhibitor arc from p1 to t1']);
  });

  test('cannot join two places', () => {
    hold(HANDLE_OF_P1, P2);
    expect(usePreview.getState().refused).toBe(true);
    pointerUp(pointer(P2));
    expect(steps()).toBe(0);
    expect(useToasts.getState().toasts.at(-1)?.message).toMatch(/joins a place and a transition/);
  });

  test('make a node of the other kind on empty canvas, in one step', () => {
    drag(HANDLE_OF_P1, [402, 418]);
    expect([arcs(), spotOf('t2'), steps()]).toEqual([['arc from p1 to t2'], { x: 400, y: 420 }, 1]);
  });

  test('are moved by an end to another node of the same kind only', () => {
    drag(HANDLE_OF_P1, T1);
    drag([277, 100], P2);
    expect(arcs()).toEqual(['arc from p1 to t1']);
    drag([133, 100], P2);
    expect(arcs()).toEqual(['arc from p2 to t1']);
  });

  test('bend where they are dragged, and straighten by a drag or a double click', () => {
    drag(HANDLE_OF_P1, T1);
    const bends = () => currentPage().arcs[currentNet().arcs[0].id]?.bends;
    drag([200, 100], [200, 200]);
    drag([150, 150], [130, 190]);
    expect(bends()).toEqual([
      { x: 130, y: 190 },
      { x: 200, y: 200 },
    ]);
    doubleClick(pointer([130, 190]));
    expect(bends()).toEqual([{ x: 200, y: 200 }]);
    drag([200, 200], [200, 102]);
    expect(currentPage().arcs).toEqual({});
  });
});

describe('moving', () => {
  test('changes the net once, on the drop', () => {
    hold(T1, [350, 150]);
    pointerMove(pointer([423, 177]));
    expect(steps()).toBe(0);
    pointerUp(pointer([423, 177]));
    expect([spotOf('t1'), steps()]).toEqual([{ x: 420, y: 180 }, 1]);
  });

  test('lines up with another node before the grid, unless told not to snap', () => {
    hold(T1, [400, 299]);
    expect(usePreview.getState().guides).toEqual([[spotOf('p2'), { x: 400, y: 303 }]]);
    pointerUp(pointer([400, 299]));
    drag([400, 303], [411, 299], { free: true });
    expect(spotOf('t1')).toEqual({ x: 411, y: 299 });
  });

  test.each([escape, undo])('is given up on %o', (interrupt) => {
    drag(P2, [100, 400]);
    hold(T1, [400, 400]);
    interrupt();
    pointerUp(pointer([400, 400]));
    expect([spotOf('t1'), useCanvas.getState().lifted]).toEqual([{ x: 300, y: 100 }, undefined]);
  });

  test('a label leaves its node where it is', () => {
    const before = currentScene().part(idOf('p1'), 'label').bounds;
    drag([100, 132], [140, 162]);
    expect(currentScene().part(idOf('p1'), 'label').bounds).toEqual({ ...before, x: before.x + 40, y: before.y + 30 });
    expect(spotOf('p1')).toMatchObject({ x: 100, y: 100 });
  });
});

test('a box selects, and Shift adds and takes away', () => {
  drag([20, 20], [400, 200]);
  expect(selected()).toEqual(['place p1', 'transition t1']);
  click(P2, { shift: true });
  click(T1, { shift: true });
  drag(P1, [150, 100]);
  expect([spotOf('p1').x, spotOf('p2').x, spotOf('t1').x]).toEqual([150, 150, 300]);
  click([600, 500]);
  expect(selected()).toEqual([]);
});

test('quick clicks on a lit transition fire it, and do not rename it', () => {
  const fire = vi.fn(() => useOverlay.setState({ enabled: new Set() }));
  useOverlay.setState({ enabled: new Set([idOf('t1')]), fire });
  click(T1);
  click(T1);
  doubleClick(pointer(T1));
  expect(fire.mock.calls).toEqual([[idOf('t1')]]);
  expect(useCanvas.getState().typing).toBeUndefined();
});

test('keys alone select, connect and add', () => {
  step(1);
  stepTowards({ x: 0, y: 1 });
  expect(selected()).toEqual(['place p2']);
  linkFromSelection();
  stepTowards({ x: 0, y: -1 });
  confirm();
  select([idOf('t1')]);
  linkFromSelection();
  confirm();
  expect(arcs()).toEqual(['arc from p2 to t1', 'arc from t1 to p3']);
});

test('Enter renames the node that the arc tool has just added', () => {
  setTool('plain');
  select([idOf('t1')]);
  confirm();
  expect(useCanvas.getState()).toMatchObject({ typing: { id: idOf('t1') }, linking: undefined });
  useCanvas.setState({ typing: undefined });
});

test('zooming keeps the point under the pointer', () => {
  const before = toPage({ x: 120, y: 80 });
  zoomBy(2, { x: 120, y: 80 });
  expect([toPage({ x: 120, y: 80 }), useCamera.getState().zoom]).toEqual([before, 2]);
});
