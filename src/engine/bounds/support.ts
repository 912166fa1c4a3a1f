import { CLOCKS, DROPS, MARKOVIAN, type MethodSupport } from '../../net/features';

export const BOUNDS: MethodSupport = {
  name: 'the bounds',
  features: [...MARKOVIAN, ...CLOCKS, ...DROPS],
  observations: ['state', 'throughput'],
  statistics: ['mean', 'probability'],
};
