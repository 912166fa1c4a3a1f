import { boxAt } from '../../../drawing/geometry';
import { withBody } from '../../../net/edit/body';
import { addParameter } from '../../../net/edit/definitions';
import { freshId } from '../../../net/edit/fresh';
import { addInstance, addModule, modulesUsed } from '../../../net/edit/instances';
import { givenParameters } from '../../../net/modules/library';
import { insertModule } from '../../../net/edit/insert-module';
import { makeModule } from '../../../net/edit/make-module';
import { describeProblem, unlessInvalid } from '../../../net/errors';
import { quoteName } from '../../../net/expression/tokens';
import type { Id, Module, Net, Point } from '../../../net/types';
import { freeSpot, selectedIds } from '../../canvas/actions';
import { keepInView } from '../../canvas/camera';
import { focusCanvas } from '../../canvas/focus';
import { currentScene } from '../../canvas/scene';
import { currentNet, currentPage, edit, editNet, openModule } from '../../store/editor';
import { showModule } from '../../store/levels';
import { notify } from '../../store/toasts';
import { afterClosing } from '../../ui/command';
import { FIRST_FIELD, focusInspector } from '../state';

const ROOM = { width: 150, height: 130 };
const MOST_STEPS = 30;

/** Those that the open module, if any, can hold without holding itself. */
export function usableModules(net: Net, open: Id | undefined): Module[] {
  const holds = ({ body }: Module): boolean => modulesUsed(net, body).some(({ id }) => id === open);
  return (net.modules ?? []).filter((each) => open === undefined || (each.id !== open && !holds(each)));
}

/** A box needs more room than a place. */
function spotForBox(): Point {
  let spot = freeSpot();
  for (let step = 0; step < MOST_STEPS && currentScene().within(boxAt(spot, ROOM)).length > 0; step++)
    spot = { ...spot, y: spot.y + 40 };
  return spot;
}

function showBox(at: Point): void {
  keepInView(boxAt(at, ROOM));
  afterClosing(focusCanvas);
}

export function placeInstance({ id: module }: Module): void {
  const spot = { id: freshId(), page: currentPage().id, at: spotForBox() };
  edit('Add an instance', (net) => addInstance(net, module, spot), { select: [spot.id] });
  showBox(spot.at);
}

export function makeFromSelection(): void {
  const [id, within, page, ids] = [freshId(), openModule(), currentPage().id, selectedIds()];
  unlessInvalid(
    () => editNet('Make a module', (net) => makeModule(net, within, page, ids, id), { select: [id] }),
    ({ problems }) => void notify({ tone: 'warning', message: `No module was made: ${describeProblem(problems[0])}.` }),
  );
}

/** Takes a module of another net, and adds an instance of it, as one step. */
export function insertFrom(other: Net, module: Id): void {
  const [open, spot] = [openModule(), { id: freshId(), page: currentPage().id, at: spotForBox() }];
  const { net, module: inserted } = insertModule(currentNet(), other, module);
  if (!usableModules(net, open).includes(inserted)) {
    notify({ tone: 'warning', message: `Nothing was inserted: module ${inserted.name} would contain itself.` });
    return;
  }
  editNet('Insert a module', () => withBody(net, open, (level) => addInstance(level, inserted.id, spot)), {
    select: [spot.id],
  });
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
