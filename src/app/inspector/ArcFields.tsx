import { lazy, type ReactNode } from 'react';
import { moveToBag } from '../../net/edit/bags';
import { usualWeight } from '../../net/edit/colours';
import { arcKey, setArcKind } from '../../net/edit/properties';
import { recordAt } from '../../net/edit/record-arcs';
import { byId, describeElement } from '../../net/elements';
import type { Arc, ArcKind, Net } from '../../net/types';
import { asSentence } from '../../net/words';
import { Boundary } from '../shell/Boundary';
import { ChoiceField, PropertyField } from './fields';
import { common, idsOf, useMistake } from './state';

const RecordArc = lazy(() => import('./records/RecordArc'));

const KINDS: Record<ArcKind, [label: string, hint: string]> = {
  input: ['Input', 'Firing takes tokens from the place.'],
  output: ['Output', 'Firing puts tokens into the place.'],
  inhibitor: ['Inhibitor', 'Blocks while the place holds the weight or more.'],
  read: ['Read', 'Firing needs the tokens, and leaves them.'],
  reset: ['Reset', 'Firing empties the place.'],
};

export function ArcFields({ net, arcs }: { net: Net; arcs: Arc[] }): ReactNode {
  const ids = idsOf(arcs);
  const single = arcs.length === 1 ? arcs[0] : undefined;
  const kinds = arcs.map(({ kind }) => kind);
  const kind = common(kinds);
  const weighted = arcs.filter((arc) => arc.kind !== 'reset');
  const domain = common(weighted.map(({ place }) => byId(net.places).get(place)?.domain));
  const record = weighted.length === 1 && single ? recordAt(net, single.place) : undefined;
  const options = Object.entries(KINDS)
    .filter(([each]) => !single || each === kind || isFree(net, { ...single, kind: each as ArcKind }))
    .map(([each, [label]]) => [each, label]);
  return (
    <>
      {single && <p className="wrapping">{asSentence(describeElement(net, single.id))}</p>}
      <ChoiceField
        label="Kind"
        hint={kind && KINDS[kind][1]}
        values={kinds}
        options={Object.fromEntries(options) as Record<ArcKind, string>}
        step="Change the kind of arc"
        change={(before, value) => setArcKind(before, ids, value)}
      />
      {single && record && (
        <Boundary>
          <RecordArc net={net} arc={single} record={record} />
        </Boundary>
      )}
      {weighted.length > 0 && !record && (
        <PropertyField
          ids={idsOf(weighted)}
          property="weight"
          quantity="multiplicity"
          domain={domain}
          arc={kind}
          label="Weight"
          hint={
            domain === undefined
              ? 'How many tokens. It may use #place.'
              : `Tokens of ${domain}, such as ${tupleExample(net, weighted[0])}.`
          }
        />
      )}
      {single?.kind === 'output' && <BagChoice net={net} arc={single} />}
    </>
  );
}

function tupleExample(net: Net, arc: Arc): string {
  const usual = usualWeight(net, arc);
  if (recordAt(net, arc.place)) return usual;
  return `${usual} or 2 ${usual.replace(/[^<,]+(?=[,>])/, 'all')}`;
}

function BagChoice({ net, arc }: { net: Net; arc: Arc }): ReactNode {
  const error = useMistake([arc.id], 'bag');
  const shares = byId(net.transitions).get(arc.transition)?.shares;
  if (!shares) return null;
  const current = arc.bag ?? 0;
  const options = shares.flatMap((share, bag) =>
    bag === current || isFree(net, { ...arc, bag }) ? [[String(bag), `Bag ${bag + 1}, share ${share}`] as const] : [],
  );
  return (
    <ChoiceField
      label="Output bag"
      hint="The arc counts when its bag is drawn."
      error={error}
      values={[String(current)]}
      options={Object.fromEntries(options)}
      step="Move to another bag"
      change={(before, bag) => moveToBag(before, arc.id, Number(bag))}
    />
  );
}

function isFree(net: Net, arc: Arc): boolean {
  return !net.arcs.some((other) => other.transition === arc.transition && arcKey(other) === arcKey(arc));
}
