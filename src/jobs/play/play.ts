import { dueNext, hasAgenda, type Due } from '../../engine/game/due';
import { eventLog } from '../../engine/game/event-log';
import { TokenGame } from '../../engine/game/game';
import { holds, playAtRandom, type PlayEnd } from '../../engine/game/random-play';
import { fireSequence, parseSequence } from '../../engine/game/sequence';
import { namedToken, recordPlaces, type NamedToken } from '../../engine/game/tokens';
import { traceRows, traceTable, type TraceRow } from '../../engine/game/trace';
import { compile } from '../../engine/model/compile';
import { formulaOn } from '../../engine/model/formula-on';
import { namedMarking } from '../../engine/model/markings';
import { NO_TRANSITION, type EnabledTransition } from '../../engine/simulation/run';
import { toCsv } from '../../formats/csv';
import { meaningHash } from '../../net/meaning';
import type { Net } from '../../net/types';
import { SEED } from '../../options/common';
import { STEPS, STEPS_TO_A_CONDITION, type PlayOptions } from '../../options/play';

type PlayInput = PlayOptions & { net: Net };
type Marking = Record<string, number>;

export interface PlayResult {
  seed: number;
  stopReason: PlayEnd;
  firings: number;
  time: number;
  marking: Marking;
  /** By place of records, its tokens in their order, each with the transitions that serve it. */
  tokens?: Record<string, (Omit<NamedToken, 'place'> & { servedBy: string[] })[]>;
  enabled: Record<string, Omit<EnabledTransition, 'transition'>>;
  due?: Omit<Due, 'transition'>[];
  /** Absent where one of the two texts below was asked for. */
  trace?: (Omit<TraceRow, 'tokens'> & { marking: Marking })[];
  csv?: string;
  eventLog?: string;
  netVersion: string;
}

export function play(input: PlayInput): PlayResult {
  return playGame(input).result;
}

/** The game at its end, and that as plain data. */
export function playGame(input: PlayInput): { game: TokenGame; result: PlayResult } {
  const game = new TokenGame(compile(input.net), input.seed ?? SEED.default);
  const stopReason = advance(game, input);
  const { model, position, seed, steps } = game;
  const enabled = game.enabled().transitions;
  const result: PlayResult = {
    seed,
    stopReason,
    firings: steps.filter(({ transition }) => transition !== NO_TRANSITION).length,
    time: position.time,
    marking: namedMarking(model, game.marking),
    ...(recordPlaces(model).length > 0 && { tokens: tokensOf(game) }),
    enabled: Object.fromEntries(enabled.map(({ transition, ...rest }) => [model.transitions[transition].name, rest])),
    ...(hasAgenda(model) && { due: dueNext(game).map((each) => ({ ...each, transition: undefined })) }),
    ...written(game, input),
    netVersion: meaningHash(input.net),
  };
  return { game, result };
}

function advance(game: TokenGame, { net, fire, steps, until }: PlayInput): PlayEnd {
  const condition = until === undefined ? undefined : formulaOn(net, until, '--until', true);
  fireSequence(
    game,
    (fire ?? []).flatMap((text) => parseSequence(game.model, text)),
  );
  if (condition && holds(condition, game)) return 'condition';
  const usual = fire ? 0 : STEPS;
  const end = playAtRandom(game, steps ?? (condition ? STEPS_TO_A_CONDITION : usual), condition);
  if (end !== 'steps') return end;
  game.refuseTrap();
  return game.isDead ? 'dead' : end;
}

function tokensOf(game: TokenGame): PlayResult['tokens'] {
  const { model } = game;
  const listed = recordPlaces(model).map((place) => {
    const tokens = game.queue(place).map((token) => ({
      id: token.id,
      fields: namedToken(model, token).fields,
      servedBy: token.servedBy.map(({ transition }) => model.transitions[transition].name),
    }));
    return [model.places[place].name, tokens] as const;
  });
  return Object.fromEntries(listed);
}

function written(game: TokenGame, input: PlayInput): Pick<PlayResult, 'trace' | 'csv' | 'eventLog'> {
  if (input.eventLog) return { eventLog: toCsv(eventLog(game, input)) };
  if (input.csv) return { csv: toCsv(traceTable(game)) };
  return {
    trace: traceRows(game).map(({ tokens, ...row }) => ({ ...row, marking: namedMarking(game.model, tokens) })),
  };
}
