import { automata, automataNet } from '../../generators/automata/automata';
import { chain } from '../../generators/chains/chain';
import { chainNet } from '../../generators/chains/net';

export const chainJobs = { chain, chainNet, automata, automataNet };
