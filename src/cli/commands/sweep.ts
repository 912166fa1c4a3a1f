import { SETTINGS } from '../../experiments/settings';
import { SWEEP } from '../../options/experiments';
import { experimentCommand } from '../experiment';

export const command = experimentCommand(
  'sweep',
  'solve, simulate or bound at every combination of some values',
  SWEEP,
  `--vary also takes these settings:\n  ${[...SETTINGS.keys()].join(' ')}`,
);
