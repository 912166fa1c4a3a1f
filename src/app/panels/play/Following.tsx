import { SkipBack, SkipForward, Square, X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Journey } from '../../../engine/game/journey';
import { describeFields } from '../../../engine/game/tokens';
import { formatCount, formatNumber } from '../../../net/numbers';
import { listOf } from '../../../net/words';
import { Button, IconButton } from '../../ui/Button';
import { follow, goTo, stop, useGame, type GameView } from './game-store';
import { runToNextMove } from './running';
import { firingName } from './wording';

const PLACES_LISTED = 4;

/** Where the followed token is, and the way to its moves. */
export function Following({ view }: { view: GameView }): ReactNode {
  const { journey, cursor, followed, dead } = view;
  const running = useGame((state) => state.running === 'token');
  if (!journey) return <p className="hint">Click a token to follow it through the net.</p>;
  const { moves } = journey;
  const previous = moves.findLast((move) => move < cursor);
  const willMove = moves.some((move) => move > cursor) || (followed.length > 0 && !dead);
  return (
    <div className="play-following" role="group" aria-label="Followed token">
      <div className="row">
        <b>Token {journey.id}</b>
        <Button icon={SkipBack} disabled={previous === undefined} onClick={() => goTo(previous ?? 0)} data-repeats>
          Previous move
        </Button>
        <Button
          icon={running ? Square : SkipForward}
          disabled={!running && !willMove}
          title="Play on until this token takes part in a firing (>)"
          onClick={running ? stop : runToNextMove}
          data-repeats
        >
          {running ? 'Stop' : 'Next move'}
        </Button>
        <IconButton icon={X} label="Stop following" onClick={() => follow(undefined)} />
      </div>
      <p>{whereabouts(view, journey)}</p>
    </div>
  );
}

function whereabouts({ game, cursor, followed }: GameView, { id, moves }: Journey): string {
  const { model, steps } = game;
  const [first, last] = [moves.at(0), moves.findLast((move) => move <= cursor)];
  if (followed.length === 1) {
    const since = formatNumber(game.timeOf(last ?? 0), 5);
    return `In ${model.places[followed[0].place].name} since time ${since}, with ${describeFields(model, followed[0]) || 'no fields'}.`;
  }
  if (followed.length > 1) {
    const names = [...new Set(followed.map(({ place }) => model.places[place].name))];
    return `With its copies, in ${listOf(names.length > PLACES_LISTED ? [...names.slice(0, PLACES_LISTED), 'more'] : names)}.`;
  }
  if (first === undefined) return 'It has not been made yet.';
  if (last === undefined) return `It is made in step ${formatCount(first)}.`;
  const born = steps[first - 1].taken?.some((token) => token.id === id) ? 0 : game.timeOf(first);
  const [by, stay] = [firingName(model, steps[last - 1].transition), formatNumber(game.timeOf(last) - born, 5)];
  return `It left by ${by} in step ${formatCount(last)}, after ${stay} time units in the net.`;
}
