import { produce } from 'immer';
import { bodiesOf, LISTS, mapBodies, type Element } from './elements';
import { MethodError, type Problem } from './errors';
import { quoteName } from './expression/tokens';
import { transitionFields } from './fields';
import { groupBy } from './groups';
import { hashText } from './meaning';
import type { Arc, Caveat, Id, Net, Source } from './types';
import { ASPECTS, type Aspect } from './aspects';

type CaveatOwner = Extract<Element, { kind: 'place' | 'transition' | 'measure' }>;

/** A caveat, with the element that it is on. One about the whole net has none. */
export interface LocatedCaveat extends Caveat {
  owner?: CaveatOwner;
}

/** The caveats that still hold: those of the net, and those whose element has not been mended. */
export function caveatsOf(net: Net): LocatedCaveat[] {
  return bodiesOf(net).flatMap(ownCaveats);
}

function ownCaveats(net: Net): LocatedCaveat[] {
  const stampOf = stamper(net);
  const located = ownersIn(net).flatMap((owner) =>
    (owner.value.caveats ?? [])
      .filter(({ stamp, affects }) => stamp === undefined || stamp === stampOf(owner, affects))
      .map((caveat) => ({ ...caveat, owner })),
  );
  return [...(net.caveats ?? []), ...located];
}

/** Those that could change an answer that depends on this aspect. */
export function caveatsOn(net: Net, aspect: Aspect): LocatedCaveat[] {
  return caveatsOf(net).filter(({ affects }) => ASPECTS.indexOf(affects) <= ASPECTS.indexOf(aspect));
}

export function problemOf({ message, was, owner }: LocatedCaveat): Problem {
  return {
    code: 'unaccepted-change',
    message: was === undefined ? message : `${message} (${was})`,
    ...(owner && { element: owner.value.id, where: `${owner.kind} ${quoteName(owner.value.name)}` }),
  };
}

/** Refuses an answer that depends on this aspect while a change to it is neither mended nor accepted. */
export function requireAccepted(net: Net, aspect: Aspect): void {
  const open = caveatsOn(net, aspect).filter(({ accepted }) => !accepted);
  if (open.length === 0) return;
  const summary: Problem = {
    code: 'unaccepted-change',
    message: 'the import changed the net, so the result may not be that of the original',
    advice: ['mend what is marked', { change: 'give', option: 'acceptChanges' }],
  };
  throw new MethodError([summary, ...open.map(problemOf)]);
}

/** With the changes to one element accepted, or all. With `accepted` false, that is taken back. */
export function acceptChanges(net: Net, element?: Id, accepted = true): Net {
  return updateCaveats(net, (caveats, owner) =>
    element !== undefined && owner?.value.id !== element
      ? caveats
      : caveats.map((caveat) => ({ ...caveat, accepted: accepted || undefined })),
  );
}

export function withoutMended(net: Net): Net {
  return updateCaveats(net, (caveats, owner, stampOf) =>
    caveats.filter(({ stamp, affects }) => !owner || stamp === undefined || stamp === stampOf(owner, affects)),
  );
}

/** Records how each marked element stands now, so that its caveats, or only those given, hold until it is edited. */
export function stamped(net: Net, only?: ReadonlySet<Caveat>): Net {
  return updateCaveats(net, (caveats, owner, stampOf) =>
    caveats.map((caveat) =>
      owner && (only?.has(caveat) ?? true) ? { ...caveat, stamp: stampOf(owner, caveat.affects) } : caveat,
    ),
  );
}

/** The net with these caveats about the whole of it too. Each replaces one with the same message. */
export function withCaveats(net: Net, caveats: Caveat[] = []): Net {
  if (caveats.length === 0) return net;
  return {
    ...net,
    caveats: [...new Map([...(net.caveats ?? []), ...caveats].map((each) => [each.message, each])).values()],
  };
}

function ownersIn(net: Net): (CaveatOwner & { index: number })[] {
  const owners: (CaveatOwner & { index: number })[] = [];
  for (const kind of ['place', 'transition', 'measure'] as const)
    net[LISTS[kind]].forEach(
      (value, index) => value.caveats && owners.push({ kind, value, index } as (typeof owners)[number]),
    );
  return owners;
}

type Update = (caveats: Caveat[], owner: CaveatOwner | undefined, stampOf: ReturnType<typeof stamper>) => Caveat[];

function updateCaveats(net: Net, update: Update): Net {
  return mapBodies(net, (level) => updateOwn(level, update));
}

function updateOwn(net: Net, update: Update): Net {
  const [owners, stampOf] = [ownersIn(net), stamper(net)];
  if (owners.length === 0 && !net.caveats) return net;
  return produce(net, (draft) => {
    const set = (holder: { caveats?: Caveat[] }, old: Caveat[], owner?: CaveatOwner): void => {
      const caveats = update(old, owner, stampOf);
      if (caveats.length === 0) delete holder.caveats;
      else if (JSON.stringify(caveats) !== JSON.stringify(old)) holder.caveats = caveats;
    };
    set(draft, net.caveats ?? []);
    for (const owner of owners) set(draft[LISTS[owner.kind]][owner.index], owner.value.caveats ?? [], owner);
  });
}

/** A stamp is a hash of the parts of an element that one would edit to mend that aspect. */
function stamper(net: Net): (owner: CaveatOwner, affects: Aspect) => string {
  let arcs: Map<Id, Arc[]> | undefined;
  const partsOf = (owner: CaveatOwner, affects: Aspect): (string | undefined)[] => {
    if (owner.kind === 'measure') return [withoutNames(owner.value.expression)];
    if (owner.kind === 'place') return [owner.value.domain, owner.value.capacity].map(withoutNames);
    const { id, timing, guard } = owner.value;
    const kind = 'distribution' in timing ? `${timing.distribution} ${timing.memory}` : timing.kind;
    const fields = [...transitionFields(owner.value)].filter(({ key }) => key !== 'guard');
    const delay = [kind, ...fields.map(({ source }) => withoutNames(source))];
    if (affects === 'delays' || affects === 'measures') return delay;
    // Term by term, since `.spn` joins parallel arcs.
    arcs ??= groupBy(net.arcs, ({ transition }) => transition);
    const rule = (arcs.get(id) ?? [])
      .flatMap(({ kind, weight }) =>
        withoutNames(kind === 'reset' ? '' : weight)
          .split('+')
          .map((term) => `${kind} ${term}`),
      )
      .sort();
    return [withoutNames(guard), ...rule, ...(affects === 'markings' ? delay : [])];
  };
  return (owner, affects) => hashText(JSON.stringify(partsOf(owner, affects))).slice(-8);
}

const NAME = /"(?:[^"\\]|\\.)*"|(?<![\d.])[\p{ID_Start}_]\p{ID_Continue}*[({]?/gu;

/** Renaming mends nothing, so names do not count. Functions, terms and keywords do. */
function withoutNames(source: Source = ''): string {
  return source.replace(NAME, (word) => (/^(inf|and|or|not|if)$|[({]$/i.test(word) ? word : '_')).replace(/\s/g, '');
}
