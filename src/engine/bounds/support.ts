import { CLOCKS, MARKOVIAN, type MethodSupport } from '../../net/features';

export const BOUNDS: MethodSupport = {
  name: 'the bounds',
  features: [...MARKOVIAN, ...CLOCKS],
  observations: ['state', 'throughput'],
  statistics: ['mean', 'probability'],
};
