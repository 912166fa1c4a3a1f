import type { TokenGame } from '../../../engine/game/game';
import { frozenAt } from '../../../engine/model/dates';
import { NO_TRANSITION } from '../../../engine/simulation/run';
import { evaluate } from '../../../net/expression/formula';
import type { Id, Net } from '../../../net/types';
import { markingOnLevel } from '../../canvas/on-level';
import { currentLevel } from '../../store/editor';
import { shownAs } from '../../store/levels';
import type { Flight } from '../../store/overlay';
import { shownMarking } from '../shown-marking';

/** The step that led to the game's position, for the canvas to animate. */
export function flightOf(net: Net, game: TokenGame, milliseconds: number): Flight | undefined {
  const { transition, bag, time } = game.steps[game.cursor - 1];
  if (transition === NO_TRANSITION) return undefined;
  const { id: fired, inputs, bags } = game.model.transitions[transition];
  const id = shownAs(fired).at(0) ?? '';
  const [{ marking: before }] = game.markings(game.cursor - 1, game.cursor - 1);
  const during = before.slice();
  // A weight that reads fields has no value here, and its tokens leave as the others land.
  for (const { place, weight } of inputs) during[place] -= evaluate(frozenAt(game.model, time)(weight), before) || 0;
  const arcs = currentLevel().arcs.filter((arc) => arc.transition === id && arc.kind !== 'inhibitor');
  const held = markingOnLevel(shownMarking(net, before, game.model.folding?.kept));
  const isEmpty = (place: Id): boolean => {
    const tokens = held?.get(place);
    return (typeof tokens === 'object' ? tokens.total : tokens) === 0;
  };
  // A firing in a box moves tokens along the bindings of the places that it uses.
  const bound = (ends: { place: number }[]): Id[] => {
    const places = ends.flatMap(({ place }) => shownAs(game.model.places[place].id));
    return (currentLevel().bindings ?? []).flatMap((each) =>
      each.instance === id && places.includes(each.place) ? each.id : [],
    );
  };
  return {
    transition: id,
    inputs: arcs
      .filter(({ kind, place }) => kind !== 'output' && !isEmpty(place))
      .map((arc) => arc.id)
      .concat(bound(inputs)),
    outputs: arcs
      .filter((arc) => arc.kind === 'read' || (arc.kind === 'output' && (arc.bag ?? 0) === bag))
      .map((arc) => arc.id)
      .concat(bound(bags[bag].outputs)),
    during: shownMarking(net, during, game.model.folding?.kept),
    milliseconds,
  };
}
