import { automata } from '../../generators/automata/automata';
import type { AutomataResult } from '../../generators/automata/types';
import { chain } from '../../generators/chains/chain';
import type { ChainResult } from '../../generators/chains/types';
import type { AutomataInput, ChainInput } from '../../options/chains';
import type { JobContext } from '../../runtime/context';
import { progressListeners } from '../solve/progress';
import type { SolveProgress } from '../solve/types';

export function chainJob(input: ChainInput, context: JobContext<SolveProgress>): ChainResult {
  return chain(input, progressListeners(context));
}

export function automataJob(input: AutomataInput, context: JobContext<SolveProgress>): AutomataResult {
  return automata(input, progressListeners(context));
}
