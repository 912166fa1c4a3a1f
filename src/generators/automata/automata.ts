import { admittedStates, solveByDescriptor, solveStored, type NetworkQuestion } from '../../engine/automata/solve';
import { productSize } from '../../engine/automata/states';
import { measured } from '../../engine/exact/measured';
import { total } from '../../engine/numerics/vectors';
import { compile } from '../../engine/model/compile';
import { publicValue } from '../../engine/queries/measures';
import { readNetwork } from '../../formats/automata/read';
import { combinationsOf } from '../../net/automata';
import { meaningHash } from '../../net/meaning';
import { countOf, formatCount } from '../../net/numbers';
import type { Net } from '../../net/types';
import { descriptorView } from './descriptor-view';
import type { AutomataResult } from './types';
import { AUTOMATA, type AutomataInput } from '../../options/chains';

/** The measures of a stochastic automata network, in the long run or at a time. */
export function automata(
  input: AutomataInput,
  listeners: Pick<NetworkQuestion, 'onProgress' | 'onExplore'>,
): AutomataResult {
  const { method = AUTOMATA.options.method.default, time, maxStates } = input;
  const started = performance.now();
  const network = readNetwork(input.text, input);
  const { net } = network;
  const model = compile(net);
  const solve = method === 'sparse' ? solveStored : solveByDescriptor;
  const found = measured(model, { time, maxStates, ...listeners }, (question) => solve(network, model, question));
  const { size: states, means, throughputs } = found;
  const admitted = admittedStates(network) ?? states;
  const unreached = `the reachability function admits ${countOf(admitted, 'state')}, and the events lead from the initial state to only ${formatCount(states)}`;
  const events = new Map<string, AutomataResult['events'][string]>();
  for (const event of network.events) {
    const { name, firstTransition: first, parts } = event;
    // Two arcs with rates of their own may join the same states.
    const earlier = events.get(name)?.throughput ?? 0;
    const throughput = earlier + total(throughputs.subarray(first, first + combinationsOf(event)));
    events.set(name, { throughput, synchronising: parts.length > 1 });
  }
  return {
    method,
    time,
    productStates: String(productSize(network.automata)),
    states: String(states),
    solvers: found.solvers,
    measures: Object.fromEntries(
      model.measures.flatMap((measure, at) =>
        measure.written ? [[measure.name, publicValue(found.measures[at])]] : [],
      ),
    ),
    automata: Object.fromEntries(
      network.automata.map(({ name, states: own, firstPlace }) => [
        name,
        Object.fromEntries(own.map((state, at) => [state, means[firstPlace + at]])),
      ]),
    ),
    events: Object.fromEntries(events),
    descriptor: descriptorView(network),
    warnings: [...network.warnings, ...(admitted > states ? [unreached] : [])],
    seconds: (performance.now() - started) / 1000,
    netVersion: meaningHash(net),
  };
}

/** The net of a network, without positions. */
export function automataNet(input: AutomataInput): Net {
  return readNetwork(input.text, input).net;
}
