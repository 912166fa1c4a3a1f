import { useMemo } from 'react';
import { shortened } from '../../../drawing/labels';
import type { TokenGame } from '../../../engine/game/game';
import { describeFields } from '../../../engine/game/tokens';
import { describeElement } from '../../../net/elements';
import { originOf } from '../../../net/instances';
import { formatCount } from '../../../net/numbers';
import type { Id } from '../../../net/types';
import { currentNet } from '../../store/editor';
import { useShown, type Overlay } from '../../store/overlay';
import type { Command } from '../../ui/command';
import { fire, optionsOf, useGame, type GameView } from './game-store';
import { bindingOf, firingName } from './wording';

const BINDINGS_OFFERED = 200;
const LONGEST_FIELDS = 72;

/** Offers the enabled bindings of the transition that was clicked. */
export function useBindingMenu(view: GameView): void {
  const choosing = useGame((state) => state.choosing);
  useShown(
    'choice',
    useMemo(() => (choosing === undefined ? undefined : menuOf(view, choosing)), [view, choosing]),
  );
}

function menuOf(view: GameView, node: Id): Overlay['choice'] {
  const options = optionsOf(view, node).slice(0, BINDINGS_OFFERED + 1);
  const most = Math.ceil(BINDINGS_OFFERED / options.length);
  const offers = options.map(({ transition }) => commandsFor(view.game, transition, most + 1));
  const commands = offers.flatMap((each) => each.slice(0, most)).slice(0, BINDINGS_OFFERED);
  const part = offers.flat().length > commands.length ? ` (the first ${formatCount(commands.length)})` : '';
  return {
    node,
    label: `Fire ${describeElement(currentNet(), node)} with${part}`,
    commands,
    close: () => useGame.setState({ choosing: undefined }),
  };
}

function commandsFor(game: TokenGame, transition: number, most: number): Command[] {
  const { model } = game;
  const { binds } = model.transitions[transition];
  const { path } = originOf(model.transitions[transition].id);
  // Among the totals of a row, the member is chosen too.
  const colours = path.length > 0 ? firingName(model, transition) : bindingOf(model, transition);
  if (!binds) return [{ label: colours, group: 'Analyse', run: () => fire({ transition }) }];
  const bindings = game.bindings(transition, most);
  const wanted = new Set(bindings.flatMap(({ tokens }) => tokens));
  const queued = [...new Set(binds.map(({ place }) => place))].flatMap(
    (place) => game.find(place, (id) => wanted.has(id)).tokens,
  );
  const fields = new Map(queued.map((each) => [each.id, describeFields(model, each)]));
  return bindings.map(({ tokens, held }) => {
    const named = tokens.map((id, at) => {
      const { name } = binds[at];
      return `${name && `${name} = `}token ${id} (${shortened(fields.get(id) ?? '', LONGEST_FIELDS / tokens.length)})`;
    });
    const label = [colours, ...named, held && 'in service'].filter(Boolean).join(', ');
    return { label, group: 'Analyse', run: () => fire({ transition, tokens }) };
  });
}
