import { produce } from 'immer';
import { compile } from '../../engine/model/compile';
import { eraseRecords } from '../../engine/model/erase';
import { dropRecords } from '../../net/edit/record-arcs';
import { InputError } from '../../net/errors';
import { variablesOf } from '../../net/expression/formula';
import type { Net } from '../../net/types';
import { standalone } from '../../net/unfolding/standalone';
import { listNames } from '../../net/words';

/** A net of records as a plain one, for a tool that knows only counts. Throws an InputError if the fields matter. */
export function withCountsOnly(net: Net, tool: string): { plain: Net; warnings: string[] } {
  const given = compile(net);
  const { model, problem } = eraseRecords(given);
  if (problem) {
    const { element, where, cause } = problem;
    throw new InputError({ element, where, message: `${tool} cannot take tokens with data, and ${cause}` });
  }
  const isLost = (query: number): boolean => model.queries[query] !== given.queries[query];
  const lost = model.measures.filter(({ formula }) => [...variablesOf(formula)].some(isLost)).map(({ name }) => name);
  const flat = standalone(net, { forOtherTools: true });
  const queues = flat.places.filter(({ domain }) => domain !== undefined).map(({ id }) => id);
  const plain = produce(dropRecords(flat, new Set(queues)), (draft) => {
    delete draft.colours;
    delete draft.defines;
    draft.measures = flat.measures.filter(({ name }) => !lost.includes(name));
    for (const [t, { timing }] of draft.transitions.entries()) {
      const drops = model.transitions[t].delay?.drops;
      if ('preempts' in timing) delete timing.preempts;
      if (drops && timing.kind === 'general') timing.drops = drops;
    }
  });
  const dropped = lost.length > 0 ? [`measures that read fields were left out: ${listNames(lost)}`] : [];
  return { plain, warnings: ['records were written as plain tokens, since their fields change nothing', ...dropped] };
}
