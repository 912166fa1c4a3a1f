import type { ReactNode } from 'react';
import { describeFinding, findingsOf } from '../../formats/report';
import type { Aspect } from '../../net/aspects';
import { acceptChanges, caveatsOf, problemOf, type LocatedCaveat } from '../../net/caveats';
import { describeProblem } from '../../net/errors';
import { countOf } from '../../net/numbers';
import type { Id, Net } from '../../net/types';
import { asSentence } from '../../net/words';
import { edit, useEditor } from '../store/editor';
import { reveal } from '../store/overlay';
import { Button } from '../ui/Button';
import { Notice } from '../ui/Notice';

const MARKS_LISTED = 20;

const STOPPED: Record<Aspect, string> = {
  structure: 'Nothing is analysed',
  markings: 'Only the structure is analysed',
  delays: 'Only the structure and the markings are analysed',
  measures: 'No measure is worked out',
};

let latest: { net?: Net; marks: LocatedCaveat[] } = { marks: [] };

/** The caveats of the open net. Moving a node does not look for them again. */
export function useCaveats(): LocatedCaveat[] {
  return useEditor(({ net }) => {
    const lists = ['caveats', 'places', 'transitions', 'arcs', 'measures'] as const;
    if (lists.some((list) => net[list] !== latest.net?.[list])) {
      const marks = caveatsOf(net);
      latest = { net, marks: marks.length + latest.marks.length === 0 ? latest.marks : marks };
    }
    return latest.marks;
  });
}

/** How the open net differs from the file that it came from. It stands above every tab of results. */
export function Caveats(): ReactNode {
  const marks = useCaveats();
  if (marks.length === 0) return null;
  return (
    <div className="caveats">
      <MarkNotice marks={marks} />
    </div>
  );
}

/** The caveats of one element, for the inspector. */
export function ElementCaveats({ id }: { id: Id }): ReactNode {
  const marks = useCaveats().filter(({ owner }) => owner?.value.id === id);
  return marks.length > 0 && <MarkNotice marks={marks} element={id} />;
}

function MarkNotice({ marks, element }: { marks: LocatedCaveat[]; element?: Id }): ReactNode {
  const open = marks.filter(({ accepted }) => !accepted);
  const list = (shown: LocatedCaveat[]): ReactNode => (
    <ul className="findings">
      {shown.slice(0, MARKS_LISTED).map((mark, index) => (
        <Entry key={index} mark={mark} isLocated={element === undefined} />
      ))}
      {shown.length > MARKS_LISTED && <li>And {shown.length - MARKS_LISTED} more.</li>}
    </ul>
  );
  if (open.length === 0) {
    return (
      <Notice>
        <details open={element !== undefined}>
          <summary>You accepted {countOf(marks.length, 'change')} that the import made.</summary>
          {list(marks)}
          <Button
            className="small"
            onClick={() => edit('Take back the acceptance', (net) => acceptChanges(net, element, false))}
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
      <strong>The import changed {element === undefined ? 'this net' : 'this'}.</strong> {stopped?.[1]} until you mend{' '}
      {element === undefined ? 'what is marked' : 'it'} or accept the {open.length > 1 ? 'changes' : 'change'}.
      <p>
        <Button className="small" onClick={() => edit(label, (net) => acceptChanges(net, element))}>
          {label}
        </Button>
      </p>
      {list(open)}
    </Notice>
  );
}

function Entry({ mark, isLocated }: { mark: LocatedCaveat; isLocated: boolean }): ReactNode {
  const { owner, message } = mark;
  const problem = problemOf(mark);
  const remove = (): void =>
    edit('Remove the caveat', ({ caveats = [], ...net }) => {
      const kept = caveats.filter((each) => each.message !== message);
      return kept.length > 0 ? { ...net, caveats: kept } : net;
    });
  return (
    <li>
      {asSentence(isLocated ? describeProblem(problem) : problem.message)}{' '}
      {isLocated && (
        <button type="button" className="link" onClick={owner ? () => reveal(owner.value.id) : remove}>
          {owner ? 'Show' : 'I have mended this'}
        </button>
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
