import { Play, RotateCcw, StepBack, StepForward } from 'lucide-react';
import { showTab, useView } from '../../store/view';
import type { Command } from '../../ui/command';

function inGame(act: (store: typeof import('./game-store')) => void): Pick<Command, 'group' | 'available' | 'run'> {
  return {
    group: 'Analyse',
    available: () => useView.getState().tab === 'play' && useView.getState().results,
    run: () => void import('./game-store').then(act),
  };
}

export const commands: Command[] = [
  { label: 'Play the token game', group: 'Analyse', icon: Play, run: () => showTab('play') },
  { label: 'Token game: step', keys: ['.'], icon: StepForward, ...inGame((game) => game.stepForward()) },
  { label: 'Token game: step back', keys: [','], icon: StepBack, ...inGame((game) => game.stepBack()) },
  {
    label: 'Token game: next move of the followed token',
    keys: ['>'],
    ...inGame(() => void import('./running').then(({ runToNextMove }) => runToNextMove())),
  },
  { label: 'Token game: reset', icon: RotateCcw, ...inGame((game) => game.reset()) },
];
