import { recordTokens } from '../../../drawing/coloured-tokens';
import type { TokenGame } from '../../../engine/game/game';
import { recordPlaces, slotsAt } from '../../../engine/game/tokens';
import type { Model } from '../../../engine/model/model';
import type { Token } from '../../../engine/simulation/run';
import { nodeId } from '../../../net/instances';
import type { Id } from '../../../net/types';
import type { ShownMarking } from '../../store/overlay';

const TOKENS_READ = 9;
const TOKENS_NAMED = 4;

export function placeId({ places }: Model, place: number): Id {
  return nodeId(places[place].id);
}

function numbers(tokens: Token[], total: number): string {
  const named = tokens.slice(0, TOKENS_NAMED).map(({ id }) => id);
  return [...named, ...(total > named.length ? ['…'] : [])].join(', ');
}

/** Beside a place of records stand the numbers of its first tokens, or of those that are followed. */
export function withRecords(marking: ShownMarking, game: TokenGame, followed: Token[]): ShownMarking {
  const { model } = game;
  const queues = recordPlaces(model).flatMap((place) => {
    const total = game.marking[place];
    if (total === 0) return [];
    const [first, here] = [game.queue(place, 0, TOKENS_READ), followed.filter((token) => token.place === place)];
    const text = here.length > 0 ? `● token ${numbers(here, here.length)}` : `no. ${numbers(first, total)}`;
    const fields = first.map((token) => token.fields);
    return [[placeId(model, place), { ...recordTokens(slotsAt(model, place), total, fields), text }] as const];
  });
  return queues.length > 0 ? new Map([...marking, ...queues]) : marking;
}
