import type { ReactNode } from 'react';
import { describeFinding, findingsOf } from '../../formats/report';
import type { Aspect } from '../../net/aspects';
import { acceptChanges, caveatsOf, problemOf, type LocatedCaveat } from '../../net/caveats';
import { describeProblem } from '../../net/errors';
import { keepingLatest, orNone } from '../../net/latest';
import { countOf } from '../../net/numbers';
import type { Id, Net } from '../../net/types';
import { asSentence } from '../../net/words';
import { editNet, useEditor } from '../store/editor';
import { reveal } from '../store/overlay';
import { Button, LinkButton } from '../ui/Button';
import { Notice } from '../ui/Notice';

const CAVEATS_LISTED = 5;

const STOPPED: Record<Aspect, string> = {
  structure: 'Nothing is analysed',
  markings: 'Only the structure is analysed',
  delays: 'Only the structure and the markings are analysed',
  measures: 'No measure is worked out',
};

/** Moving a node does not look for them again. */
const caveatsIn = keepingLatest(
  ({ caveats, places, transitions, arcs, measures }: Net) => [caveats, places, transitions, arcs, measures],
  (net) => orNone(caveatsOf(net)),
);

export function useCaveats(): LocatedCaveat[] {
  return useEditor(({ net }) => caveatsIn(net));
}

/** How the open net differs from the file that it came from. It stands above every tab of results. */
export function Caveats(): ReactNode {
  const caveats = useCaveats();
  if (caveats.length === 0) return null;
  return (
    <div className="caveats">
      <CaveatNotice caveats={caveats} />
    </div>
  );
}

/** The caveats of one element, for the inspector. */
export function ElementCaveats({ id }: { id: Id }): ReactNode {
  const caveats = useCaveats().filter(({ owner }) => owner?.value.id === id);
  return caveats.length > 0 && <CaveatNotice caveats={caveats} element={id} />;
}

function CaveatNotice({ caveats, element }: { caveats: LocatedCaveat[]; element?: Id }): ReactNode {
  const open = caveats.filter(({ accepted }) => !accepted);
  const list = (shown: LocatedCaveat[]): ReactNode => (
    <ul className="findings">
      {shown.slice(0, CAVEATS_LISTED).map((caveat, index) => (
        <Entry key={index} caveat={caveat} isLocated={element === undefined} />
      ))}
      {shown.length > CAVEATS_LISTED && <li>And {shown.length - CAVEATS_LISTED} more.</li>}
    </ul>
  );
  if (open.length === 0) {
    return (
      <Notice>
        <details open={element !== undefined}>
          <summary>You accepted {countOf(caveats.length, 'change')} that the import made.</summary>
          {list(caveats)}
          <Button
            className="small"
            onClick={() => editNet('Take back the acceptance', (net) => acceptChanges(net, element, false))}
          >
            Take that back
          </Button>
        </details>
      </Notice>
    );
  }
  const stopped = Object.entries(STOPPED).find(([aspect]) => open.some(({ affects }) => affects === aspect));
  const label = open.length > 1 ? 'Accept the changes' : 'Accept the change';
  return (
    <Notice tone="warning">
      <strong>Changed by the import.</strong>
      {element === undefined && ` ${stopped?.[1]} until you mend what is marked, or accept it.`}
      {list(open)}
      <Button className="small" onClick={() => editNet(label, (net) => acceptChanges(net, element))}>
        {label}
      </Button>
    </Notice>
  );
}

function Entry({ caveat, isLocated }: { caveat: LocatedCaveat; isLocated: boolean }): ReactNode {
  const { owner, message } = caveat;
  const problem = problemOf(caveat);
  const remove = (): void =>
    editNet('Remove the caveat', ({ caveats = [], ...net }) => {
      const kept = caveats.filter((each) => each.message !== message);
      return kept.length > 0 ? { ...net, caveats: kept } : net;
    });
  return (
    <li>
      {asSentence(isLocated ? describeProblem(problem) : problem.message)}{' '}
      {isLocated && (
        <LinkButton onClick={owner ? () => reveal(owner.value.id) : remove}>
          {owner ? 'Show' : 'I have mended this'}
        </LinkButton>
      )}
    </li>
  );
}

/** A result's own warnings. The net's caveats are among them, and stand above the tab already. */
export function ResultWarnings({ warnings }: { warnings: string[] }): ReactNode {
  const caveats = findingsOf(useCaveats()).map(describeFinding);
  return warnings
    .filter((warning) => !caveats.includes(warning))
    .map((warning) => (
      <Notice key={warning} tone="warning">
        {asSentence(warning)}
      </Notice>
    ));
}
