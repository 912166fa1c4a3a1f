import type { ReactNode } from 'react';
import { describeStep, traceRows, traceTable } from '../../../engine/game/trace';
import { toCsv } from '../../../formats/csv';
import { formatNumber } from '../../../net/numbers';
import { RowList } from '../../ui/RowList';
import { SaveButton } from '../../ui/Save';
import { download } from '../../ui/download';
import { Section } from '../../ui/Section';
import { change, goTo, type GameView } from './game-store';
import { firingName, markingWords } from './wording';

const ROWS_IN_VIEW = 7;

function saveTrace(): void {
  change((game) => {
    download(' trace.csv', toCsv(traceTable(game)), 'text/csv');
    return {};
  });
}

export function Trace({ view: { game, cursor, length, journey } }: { view: GameView }): ReactNode {
  const rows = (first: number, end: number): ReactNode[] =>
    traceRows(game, first, end - 1).map((row) => {
      const { step, time, tokens, outOfTurn } = row;
      const firing =
        row.transition === null ? row : { ...row, transition: firingName(game.model, game.steps[step - 1].transition) };
      const isFollowed = step > 0 && journey?.movesIn(game.steps[step - 1]);
      const marking = markingWords(game.model, tokens);
      return (
        <div key={step} className={`${step > cursor ? 'muted' : ''} ${isFollowed ? 'followed' : ''}`}>
          <span>{step}</span>
          <span>{formatNumber(time, 5)}</span>
          <span title={outOfTurn ? 'Another clock would have run out first.' : describeStep(firing)}>
            {describeStep(firing)}
            {outOfTurn && <i> out of turn</i>}
          </span>
          <span title={marking}>{marking}</span>
        </div>
      );
    });
  return (
    <Section
      title="Trace"
      hint="Step, time, firing and the marking reached. Click a line to go back to it."
      actions={<SaveButton what="the trace" format="CSV" save={saveTrace} />}
    >
      <RowList
        label="Trace"
        count={length + 1}
        rowsInView={ROWS_IN_VIEW}
        columns="46px 62px minmax(0, 2fr) minmax(0, 3fr)"
        chosen={cursor}
        onChoose={goTo}
        rows={rows}
      />
    </Section>
  );
}
