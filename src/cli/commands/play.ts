import { whenSolved } from '../../engine/exact/deferred-lazily';
import { dueNext, hasAgenda } from '../../engine/game/due';
import type { TokenGame } from '../../engine/game/game';
import { recordPlaces } from '../../engine/game/tokens';
import { describeStep, traceRows } from '../../engine/game/trace';
import { describeMarking } from '../../engine/model/markings';
import { playGame } from '../../jobs/play/play';
import { requireAccepted } from '../../net/caveats';
import { countOf, formatNumber } from '../../net/numbers';
import { PLAY } from '../../options/play';
import { dueTable } from '../../reports/due';
import { queueBlocks } from '../../reports/queued-tokens';
import { note, present, table, type Block, type Cell } from '../../reports/report';
import { netCommand } from '../net-command';

const DUE_LISTED = 20;

export const command = netCommand({
  name: 'play',
  description: 'play the token game, and print the trace',
  schema: PLAY,
  async action({ net, acceptChanges }, { options }) {
    if (!acceptChanges) requireAccepted(net, 'delays');
    const { game, result } = playGame({ net: await whenSolved(net), ...options });
    const { stopReason } = result;
    const advice = stopReason === 'dead' ? ', which ended in a dead marking; try another --seed' : '; raise --steps';
    const missed = options.until !== undefined && stopReason !== 'condition';
    const doubts = missed ? [`the condition did not hold in ${countOf(game.cursor, 'step')}${advice}`] : [];
    return {
      result,
      report: { title: 'Token game', doubts, blocks: blocksOf(game) },
      printed: result.eventLog ?? result.csv,
    };
  },
});

function blocksOf(game: TokenGame): Block[] {
  const { model } = game;
  const trace = (): Cell[][] =>
    traceRows(game).map((row) => [
      String(row.step),
      formatNumber(row.time),
      describeStep(row) + (row.outOfTurn ? ', out of turn' : ''),
      describeMarking(model, row.tokens),
    ]);
  const enabled = game
    .enabled()
    .transitions.map(({ transition, degree, probability }) => [
      model.transitions[transition].name,
      String(degree),
      formatNumber(probability),
    ]);
  const { isDead } = game;
  return present([
    table('Trace', ['step', 'time', 'firing', 'marking'], trace),
    ...recordPlaces(model).flatMap((place) => queueBlocks(game, place)),
    enabled.length > 0 && table('Enabled', ['enabled', 'degree', 'probability'], enabled),
    isDead && note(`The marking is dead: ${enabled.length > 0 ? 'nothing will fire' : 'no transition is enabled'}.`),
    !isDead && hasAgenda(model) && dueTable(model, dueNext(game).slice(0, DUE_LISTED)),
  ]);
}
