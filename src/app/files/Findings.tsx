import type { ReactNode } from 'react';
import { describeFinding, type Finding, type FindingKind } from '../../formats/report';
import { Notice } from '../ui/Notice';
import { asSentence } from '../../net/words';
import { Fold, Section } from '../ui/Section';

const HEADINGS: [FindingKind, string][] = [
  ['assumed', 'Assumed'],
  ['approximated', 'Approximated'],
  ['dropped', 'Dropped'],
  ['changed', 'Changed'],
];
const ELEMENTS = { inLine: 6, inFold: 2000 };

/** The report on an import. What changes the behaviour comes first. */
export function Findings({ report }: { report: Finding[] }): ReactNode {
  const listOf = (wanted: FindingKind): ReactNode[] =>
    report.filter(({ kind }) => kind === wanted).map((finding) => <Entry key={finding.message} finding={finding} />);
  return (
    <>
      {listOf('behaviour').length > 0 && (
        <Notice tone="warning">
          <strong>This net may not behave as it did in its own tool.</strong> What that could affect is not worked out
          until you mend the marked elements or accept the changes.
          <ul className="findings">{listOf('behaviour')}</ul>
        </Notice>
      )}
      {HEADINGS.filter(([kind]) => listOf(kind).length > 0).map(([kind, heading]) => (
        <Section key={kind} title={heading}>
          <ul className="findings">{listOf(kind)}</ul>
        </Section>
      ))}
    </>
  );
}

function Entry({ finding }: { finding: Finding }): ReactNode {
  const { elements } = finding;
  return (
    <li>
      {asSentence(describeFinding(finding))}
      {elements.length > ELEMENTS.inLine && (
        <Fold title={elements.length > ELEMENTS.inFold ? `The first ${ELEMENTS.inFold}` : `All ${elements.length}`}>
          {elements.slice(0, ELEMENTS.inFold).join(', ')}
        </Fold>
      )}
    </li>
  );
}
