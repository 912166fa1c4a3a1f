import { namesLeadingTo, referencesOf } from '../colours/references';
import { byId } from '../elements';
import { unlessInvalid, type Problem } from '../errors';
import { quoteName } from '../expression/tokens';
import { transitionFields } from '../fields';
import { withInherited } from '../modules/inherited';
import type { Scope } from '../scope';
import type { Arc, Id } from '../types';
import { withoutFields } from './declared';
import type { Taken } from './inscriptions';

/** Each record variable that a transition uses stands on just one of its input and read arcs. */
export function* checkRecordVariables(scope: Scope): Generator<Problem & { element: Id }> {
  const { records, declarations } = scope;
  const net = records.isEmpty ? undefined : withInherited(scope.net, declarations.outer?.net);
  const variables = (net?.colours ?? []).flatMap(({ name }) => (records.isVariable(name) ? name : []));
  if (!net || variables.length === 0) return;
  const carriers = variables.map((name) => namesLeadingTo(name, net));
  for (const transition of net.transitions) {
    const arcs = scope.arcsOf(transition.id).filter(({ kind }) => kind !== 'reset');
    const taken = arcs.map((arc) => unlessInvalid(() => takenBy(scope, arc)));
    // An arc with a mistake of its own may be the one that was meant to have it.
    if (taken.includes(undefined)) continue;
    const bound = new Set<string>();
    for (const [at, { id }] of arcs.entries())
      for (const { name } of taken[at] ?? []) {
        const message = `${quoteName(name)} stands for one token; take another with a second variable`;
        if (name !== '' && bound.has(name)) yield { element: id, field: 'weight', message };
        bound.add(name);
      }
    const fields = [
      ...transitionFields(transition).filter(({ quantity }) => quantity !== 'density' && quantity !== 'restarts'),
      ...arcs.flatMap(({ id, weight, index }) =>
        Object.entries({ weight, index }).flatMap(([key, source]) =>
          source === undefined ? [] : { element: id, key, source },
        ),
      ),
    ];
    for (const { element, key, source } of fields) {
      const uses = withoutFields(net, referencesOf('guard', source)).filter(({ kind }) => kind === 'name');
      const [stray] = uses.flatMap(({ name: used, start, end }) =>
        variables.flatMap((name, at) =>
          !bound.has(name) && carriers[at].has(used) ? { name, span: { start, end } } : [],
        ),
      ) as ({ name: string; span: Problem['span'] } | undefined)[];
      if (!stray) continue;
      const name = quoteName(stray.name);
      yield {
        element,
        field: key,
        span: stray.span,
        message: `${name} has no token; write <${name}> on an input or a read arc`,
      };
    }
  }
}

function takenBy({ net, records, inscriptions }: Scope, { kind, place, weight }: Arc): Taken[] {
  const record = records.heldBy(byId(net.places).get(place)?.domain, { start: 0, end: 0 });
  return record && (kind === 'input' || kind === 'read') ? inscriptions.taken(weight, record) : [];
}
