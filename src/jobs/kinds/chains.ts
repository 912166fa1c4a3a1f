import { automata, automataNet } from '../../generators/automata/automata';
import { AUTOMATA_METHODS, type AutomataInput, type AutomataResult } from '../../generators/automata/types';
import { chain } from '../../generators/chains/chain';
import { chainNet } from '../../generators/chains/net';
import type { ChainInput, ChainResult } from '../../generators/chains/types';
import { InputError } from '../../net/errors';
import type { JobContext } from '../../runtime/context';
import { progressListeners } from '../solve/progress';
import { checkTime } from '../solve/solve';
import type { SolveProgress } from '../solve/types';
import { checkLimit } from '../states/options';

export const chainJobs = {
  chain(input: ChainInput, context: JobContext<SolveProgress>): ChainResult {
    checkTime(input.time ?? input.after);
    return chain(input, progressListeners(context));
  },
  automata(input: AutomataInput, context: JobContext<SolveProgress>): AutomataResult {
    if (!AUTOMATA_METHODS.includes(input.method ?? 'sparse'))
      throw new InputError(`the method must be ${AUTOMATA_METHODS.join(' or ')}`);
    checkTime(input.time);
    checkLimit('markings', input.maxStates);
    return automata(input, progressListeners(context));
  },
  chainNet,
  automataNet,
};
