import { produce } from 'immer';
import { byId } from '../elements';
import { InputError } from '../errors';
import { quoteName } from '../expression/tokens';
import type { Arc, Id, Net, Source, Transition } from '../types';
import { validate } from '../validate';
import { checkPreselection, type Conflict } from './conflict';
import { claimName, freshId } from './fresh';
import { drawBranches, type Branch } from './preselect-layout';
import { asOperand } from './timing';
import type { Usage } from './member-usages';
import { rewriteUsages } from './usages';

/**
 * Puts an immediate choice before each transition of the conflict. The choice takes the inputs, and leaves a token in a
 * new place, on which the transition then works with its own delay and servers. Until it fires, those inputs still
 * count as being in their places, for every expression, inhibitor and capacity.
 */
export function preselect(net: Net, conflict: Conflict): Net {
  const problems = validate(net);
  if (problems.length > 0) throw new InputError(problems);
  checkPreselection(net, conflict);
  const [placeNames, transitionNames] = [net.places, net.transitions].map(
    (list) => new Set(list.map(({ name }) => name)),
  );
  const branches = conflict.transitions.map(({ id, name }): Branch => ({
    timed: id,
    choice: { id: freshId(), name: claimName(`choose_${name}`, transitionNames) },
    chosen: { id: freshId(), name: claimName(`${name}_chosen`, placeNames) },
    inputs: conflict.inputs.filter(({ transition }) => transition === id),
  }));
  const totals = totalsOf(net, branches);
  const counted = rewriteUsages(guardLimits(net, totals), totals, substitute);
  return drawBranches(addBranches(counted, branches), branches);
}

/** For each input place, the sum of its tokens and of those that were set aside from it. */
function totalsOf(net: Net, branches: Branch[]): Map<Id, Source> {
  const totals = new Map<Id, Source>();
  for (const { chosen, inputs } of branches) {
    for (const { place, weight } of inputs) {
      const factor = weight.trim() === '1' ? '' : `${asOperand(weight)} * `;
      totals.set(place, `${totals.get(place) ?? tokensIn(net, place)} + ${factor}#${quoteName(chosen.name)}`);
    }
  }
  return totals;
}

function tokensIn(net: Net, place: Id): Source {
  return `#${quoteName(byId(net.places).get(place)?.name ?? '')}`;
}

/** Restates the input places' inhibitors and capacities as guards, which can count the tokens set aside. */
function guardLimits(net: Net, totals: Map<Id, Source>): Net {
  const limited = net.arcs.filter(({ place }) => totals.has(place));
  return produce(net, (draft) => {
    net.transitions.forEach(({ id, guard }, index) => {
      const arcs = limited.filter(({ transition }) => transition === id);
      const limits = arcs.flatMap((arc) => limitOf(net, arc, arcs) ?? []);
      if (limits.length === 0) return;
      draft.transitions[index].guard = [...(guard === undefined ? [] : [`(${guard})`]), ...new Set(limits)].join(
        ' AND ',
      );
    });
  });
}

function limitOf(net: Net, { kind, place, weight, bag }: Arc, siblings: Arc[]): Source | undefined {
  const tokens = tokensIn(net, place);
  if (kind === 'inhibitor') {
    const below = `${tokens} < ${asOperand(weight)}`;
    return Number(weight) > 0 ? below : `(${asOperand(weight)} = 0 OR ${below})`;
  }
  const capacity = byId(net.places).get(place)?.capacity;
  if (kind !== 'output' || capacity === undefined) return undefined;
  const [given, taken] = [
    siblings.filter((arc) => arc.place === place && arc.kind === 'output' && arc.bag === bag),
    siblings.filter((arc) => arc.place === place && arc.kind === 'input'),
  ].map((arcs) => arcs.map((arc) => asOperand(arc.weight)));
  if (given.join() === taken.join()) return undefined;
  return `${[[tokens, ...given].join(' + '), ...taken].join(' - ')} <= ${asOperand(capacity)}`;
}

/** Puts the total in place of `#place`, in parentheses unless nothing around it binds more tightly than a sum. */
function substitute(source: Source, { start, end }: Usage, total: Source): Source {
  const [before, after] = [source.slice(0, source.lastIndexOf('#', start)), source.slice(end)];
  const standsFree = /(^|[{(,]|\bAND|\bOR)\s*$/.test(before) && /^\s*($|[})=<>!,+-])/.test(after);
  return before + (standsFree ? total : `(${total})`) + after;
}

function addBranches(net: Net, branches: Branch[]): Net {
  const timed = branches.map((branch) => byId(net.transitions).get(branch.timed) as Transition);
  const rates = timed.flatMap(({ timing }) => (timing.kind === 'exponential' ? [timing.rate] : []));
  return produce(net, (draft) => {
    branches.forEach(({ choice, chosen, inputs }, index) => {
      const { id, guard } = timed[index];
      // With rates as weights, a token goes each way as often as it would win the race alone.
      const weight = rates.length === timed.length ? rates[index] : '1';
      draft.transitions.push({
        ...choice,
        timing: { kind: 'immediate', weight, priority: '1' },
        ...(guard && { guard }),
      });
      draft.places.push({ ...chosen, tokens: '0' });
      net.arcs.forEach((arc, at) => {
        if (inputs.some((input) => input.id === arc.id)) draft.arcs[at].transition = choice.id;
        // What keeps the transition from firing also keeps it from being chosen.
        else if (arc.transition === id && (arc.kind === 'inhibitor' || arc.kind === 'read')) {
          draft.arcs.push({ ...arc, id: freshId(), transition: choice.id });
        }
      });
      draft.arcs.push({ id: freshId(), kind: 'output', place: chosen.id, transition: choice.id, weight: '1' });
      draft.arcs.push({ id: freshId(), kind: 'input', place: chosen.id, transition: id, weight: '1' });
    });
  });
}
