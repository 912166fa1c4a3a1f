import type { TokenGame } from '../engine/game/game';
import { slotsAt } from '../engine/game/tokens';
import type { Model } from '../engine/model/model';
import type { QueuedToken } from '../engine/simulation/run';
import { countOf, formatNumber } from '../net/numbers';
import { spellValue } from '../net/records/types';
import { note, present, section, table, type Block } from './report';

const TOKENS_LISTED = 20;

export function queueHeadings(model: Model, place: number): string[] {
  return ['token', ...slotsAt(model, place).map(({ name }) => name), 'in service'];
}

/** A token of a game, under those headings. */
export function queueCells(
  model: Model,
  token: QueuedToken,
  nameOf = (t: number) => model.transitions[t].name,
): string[] {
  const servers = token.servedBy.map(({ transition, dueIn }) => {
    const due = dueIn === undefined ? '' : dueIn === Infinity ? ', stands still' : ` in ${formatNumber(dueIn, 3)}`;
    return nameOf(transition) + due;
  });
  const fields = slotsAt(model, token.place).map(({ type }, at) => spellValue(type, token.fields[at]));
  return [String(token.id), ...fields, servers.join('; ')];
}

/** The first tokens of a place of records, if it has any. */
export function queueBlocks(game: TokenGame, place: number): Block[] {
  const { model, marking } = game;
  const rows = game.queue(place, 0, TOKENS_LISTED).map((token) => queueCells(model, token));
  const [title, more] = [`Tokens in ${model.places[place].name}`, marking[place] - rows.length];
  const blocks = [
    table(title, queueHeadings(model, place), rows),
    more > 0 && note(`And ${countOf(more, 'more token')}.`),
  ];
  return present([rows.length > 0 && section(title, blocks)]);
}
