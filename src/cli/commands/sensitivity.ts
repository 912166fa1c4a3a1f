import { SENSITIVITY } from '../../options/experiments';
import { experimentCommand } from '../experiment';

export const command = experimentCommand(
  'sensitivity',
  "rank the parameters by each measure's elasticity to them",
  SENSITIVITY,
);
