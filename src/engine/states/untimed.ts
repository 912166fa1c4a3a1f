import { CLOCKS, DROPS, MARKOVIAN, requireSupport, type Support } from '../../net/features';
import type { Net } from '../../net/types';
import { compile } from '../model/compile';
import { featuresOf } from '../model/features';
import type { Model } from '../model/model';

/** Under these, time only chooses among the firings that the firing rule allows. */
const UNTIMED: Support = { name: 'an analysis without time', features: [...MARKOVIAN, ...CLOCKS, ...DROPS] };

/** The model, for the analyses of states and structure, which let any enabled transition fire. */
export function untimedModel(net: Net): Model {
  const model = compile(net);
  requireSupport(featuresOf(model), UNTIMED);
  return model;
}
