import type { ReactNode } from 'react';
import { shown } from '../../reports/cells';
import type { Cell } from '../../reports/report';
import { PlayLink } from '../panels/states/PlayLink';
import { MarkingLink } from '../panels/states/Tables';

export function CellView({ cell }: { cell: Cell }): ReactNode {
  const { text, detail, tone, marking, play } = shown(cell);
  if (play) return <PlayLink {...play} />;
  if (marking) return <MarkingLink marking={marking.tokens} caption={marking.caption} />;
  return (
    <>
      {tone ? <span className={`cell-${tone}`}>{text}</span> : text}
      {detail !== undefined && <div className="hint">{detail}</div>}
    </>
  );
}
