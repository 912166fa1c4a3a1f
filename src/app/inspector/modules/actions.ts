import { boxAt } from '../../../drawing/geometry';
import { addParameter } from '../../../net/edit/definitions';
import { freshId } from '../../../net/edit/fresh';
import { addInstance, addModule, givenParameters, modulesUsed } from '../../../net/edit/instances';
import { quoteName } from '../../../net/expression/tokens';
import type { Id, Module, Net, Point } from '../../../net/types';
import { freeSpot } from '../../canvas/actions';
import { keepInView } from '../../canvas/camera';
import { focusCanvas } from '../../canvas/focus';
import { currentScene } from '../../canvas/scene';
import { currentPage, edit, editNet } from '../../store/editor';
import { showModule } from '../../store/levels';
import { FIRST_FIELD, focusInspector } from '../state';

const ROOM = { width: 150, height: 130 };
const MOST_STEPS = 30;

/** Those that the open module, if any, can hold without holding itself. */
export function usableModules(net: Net, open: Id | undefined): Module[] {
  const holds = ({ body }: Module): boolean => modulesUsed(net, body).some(({ id }) => id === open);
  return (net.modules ?? []).filter((each) => open === undefined || (each.id !== open && !holds(each)));
}

/** A box needs more room than a place. */
export function spotForBox(): Point {
  let spot = freeSpot();
  for (let step = 0; step < MOST_STEPS && currentScene().within(boxAt(spot, ROOM)).length > 0; step++)
    spot = { ...spot, y: spot.y + 40 };
  return spot;
}

export function showBox(at: Point): void {
  keepInView(boxAt(at, ROOM));
  focusCanvas();
}

export function placeInstance({ id: module }: Module): void {
  const spot = { id: freshId(), page: currentPage().id, at: spotForBox() };
  edit('Add an instance', (net) => addInstance(net, module, spot), { select: [spot.id] });
  showBox(spot.at);
}

/** Adds an empty module, and opens it. */
export function startModule(): void {
  const id = freshId();
  editNet('Add a module', (net) => addModule(net, id));
  showModule(id);
  focusInspector('properties', ...FIRST_FIELD);
}

/** A parameter whose value is a measure of the module, solved alone. */
export function addResult(module: Module, measure: string): void {
  const id = freshId();
  const needed = givenParameters(module).flatMap(({ name, value }) => (value === '' ? `${quoteName(name)} = 1` : []));
  const value = `${quoteName(module.name)}(${needed.join(', ')}).${quoteName(measure)}`;
  const name = measure.replace(/\P{ID_Continue}+/gu, '_');
  edit('Add a parameter', (net) => addParameter(net, id, name, value), { select: [id] });
  focusInspector('properties', ...FIRST_FIELD);
}
