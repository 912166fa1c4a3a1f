import type { ReactNode } from 'react';
import type { Line } from '../../../reports/structure';
import { LongList } from '../../ui/LongList';
import { pointingAt } from '../folding';

const LINES_AT_FIRST = 100;

/** Each line picks out its elements on the net. */
export function Lines({ label, lines }: { label: string; lines: Line[] }): ReactNode {
  return (
    <LongList label={label} items={lines} first={LINES_AT_FIRST}>
      {(line, at) => (
        <li key={at} {...pointingAt(line)}>
          <span>{line.text}</span>
          {line.aside !== undefined && <span className="hint">{line.aside}</span>}
        </li>
      )}
    </LongList>
  );
}
