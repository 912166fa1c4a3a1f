import { FastForward, Square } from 'lucide-react';
import type { ReactNode } from 'react';
import { spellNode } from '../../../net/unfolding/folding';
import { ExpressionField } from '../../expression/ExpressionField';
import { Button } from '../../ui/Button';
import { Notice } from '../../ui/Notice';
import { stop, useGame, useGameSettings, type GameView } from './game-store';
import { runUntil } from './running';

export function RunUntil({ view: { game, dead } }: { view: GameView }): ReactNode {
  const condition = useGameSettings((settings) => settings.condition);
  const running = useGame((state) => state.running === 'until');
  const remark = useGame((state) => state.remark);
  return (
    <>
      <div className="field-and-button">
        <ExpressionField
          label="Run until"
          quantity="argument"
          placeholder={`a condition, such as #${spellNode((game.model.folding ?? game.model).places.at(0) ?? { id: '', name: 'p' })} = 0`}
          value={condition}
          onChange={(text) => useGameSettings.setState({ condition: text })}
        />
        <Button
          icon={running ? Square : FastForward}
          disabled={!running && (condition.trim() === '' || dead)}
          onClick={running ? stop : runUntil}
        >
          {running ? 'Stop' : 'Run'}
        </Button>
      </div>
      {remark && <Notice>{remark}</Notice>}
    </>
  );
}
