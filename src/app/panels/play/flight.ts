import type { TokenGame } from '../../../engine/game/game';
import { frozenAt } from '../../../engine/model/dates';
import { NO_TRANSITION } from '../../../engine/simulation/run';
import { evaluate } from '../../../net/expression/formula';
import { drawnId } from '../../../net/instances';
import type { Id, Net } from '../../../net/types';
import type { Flight } from '../../store/overlay';
import { shownMarking } from '../shown-marking';

/** The step that led to the game's position, for the canvas to animate. */
export function flightOf(net: Net, game: TokenGame, milliseconds: number): Flight | undefined {
  const { transition, bag, time } = game.steps[game.cursor - 1];
  if (transition === NO_TRANSITION) return undefined;
  const { id: fired, inputs } = game.model.transitions[transition];
  const id = drawnId(fired);
  const [{ marking: before }] = game.markings(game.cursor - 1, game.cursor - 1);
  const during = before.slice();
  // A weight that reads fields has no value here, and its tokens leave as the others land.
  for (const { place, weight } of inputs) during[place] -= evaluate(frozenAt(game.model, time)(weight), before) || 0;
  const arcs = net.arcs.filter((arc) => arc.transition === id && arc.kind !== 'inhibitor');
  const held = shownMarking(net, before);
  const isEmpty = (place: Id): boolean => {
    const tokens = held.get(place);
    return (typeof tokens === 'object' ? tokens.total : tokens) === 0;
  };
  return {
    transition: id,
    inputs: arcs.filter(({ kind, place }) => kind !== 'output' && !isEmpty(place)).map((arc) => arc.id),
    outputs: arcs
      .filter((arc) => arc.kind === 'read' || (arc.kind === 'output' && (arc.bag ?? 0) === bag))
      .map((arc) => arc.id),
    during: shownMarking(net, during),
    milliseconds,
  };
}
