import type { ReactNode } from 'react';
import { shown } from '../../reports/cells';
import type { Cell } from '../../reports/report';
import { MarkingLink } from './chosen-marking';
import { PlayLink } from './PlayLink';
import './report.css';

export function CellView({ cell }: { cell: Cell }): ReactNode {
  const { text, detail, tone, marking, play } = shown(cell);
  if (play) return <PlayLink {...play} />;
  if (marking) return <MarkingLink text={text} marking={marking} />;
  return (
    <>
      {tone ? (
        <span className={`cell-${tone}`}>{tone === 'interval' ? text.replace(' to ', '\nto ') : text}</span>
      ) : (
        text
      )}
      {detail !== undefined && <div className="hint">{detail}</div>}
    </>
  );
}
