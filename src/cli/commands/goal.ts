import { GOAL } from '../../options/experiments';
import { experimentCommand } from '../experiment';

export const command = experimentCommand(
  'goal',
  'find the least or greatest value at which a measure meets a target',
  GOAL,
);
