import { useMemo, useState, type ReactNode } from 'react';
import type { ConstraintLine, MeasureBounds } from '../../../jobs/bounds/types';
import { FAMILIES } from '../../../reports/bounds';
import { formatCount } from '../../../net/numbers';
import type { Id, Net } from '../../../net/types';
import { listNames } from '../../../net/words';
import { useShown } from '../../store/overlay';
import { SelectField } from '../../ui/Field';
import { LongList } from '../../ui/LongList';
import { Fold, Section } from '../../ui/Section';

interface Props {
  net: Net;
  constraints: ConstraintLine[];
  measure?: [name: string, bounds: MeasureBounds];
}

const LINES_AT_FIRST = 100;
const SIDES = { high: 'Upper bound', low: 'Lower bound' };

/** The bottleneck of one bound, which the net shows unless a constraint is pointed at, and the whole program. */
export function Constraints({ net, constraints, measure }: Props): ReactNode {
  const [side, setSide] = useState<keyof typeof SIDES>('high');
  const [pointed, point] = useState<Id[]>();
  const [name, bounds] = measure ?? [];
  const bottleneck = bounds?.bottleneck?.[side];
  const shown = useMemo(() => {
    const ids = (kind: 'places' | 'transitions'): Id[] => {
      const names = new Set(bottleneck?.[kind]);
      return net[kind].flatMap((node) => (names.has(node.name) ? [node.id] : []));
    };
    return new Set(pointed ?? [...ids('places'), ...ids('transitions')]);
  }, [net, bottleneck, pointed]);
  useShown('highlight', shown);
  const binding = bounds?.binding?.[side].map((at) => constraints[at]) ?? [];
  const limiting = [...(bottleneck?.transitions ?? []), ...(bottleneck?.places ?? [])];
  return (
    <>
      {bounds && (
        <Section title={`Bottleneck of ${name}`}>
          <SelectField label="Explain" value={side} options={SIDES} onChange={setSide} />
          <p>
            {bounds[side] === null
              ? 'There is no such bound.'
              : !bottleneck
                ? 'Only the first 500 measures are explained. Give the net a measure of its own for this one.'
                : limiting.length > 0
                  ? `It is set by ${listNames(limiting)}, marked on the net.`
                  : 'It follows from the ranges of its parts alone.'}
          </p>
          {binding.length > 0 && (
            <>
              <p className="hint">
                These constraints bind: together they give the bound. Point at one to see it on the net.
                {binding.some(({ family }) => family === 'state') && ' σ{t} stands for some number of firings of t.'}
              </p>
              <Lines label="Binding constraints" lines={binding} point={point} titled />
            </>
          )}
        </Section>
      )}
      <Fold title={`All constraints (${formatCount(constraints.length)})`}>
        {Object.entries(FAMILIES).map(([family, { title, meaning }]) => {
          const lines = constraints.filter((line) => line.family === family);
          return (
            lines.length > 0 && (
              <Section key={family} title={title} hint={meaning}>
                <Lines label={title} lines={lines} point={point} />
              </Section>
            )
          );
        })}
      </Fold>
    </>
  );
}

interface LinesProps {
  label: string;
  lines: ConstraintLine[];
  point: (elements?: Id[]) => void;
  /** Name each line's family. */
  titled?: boolean;
}

function Lines({ label, lines, point, titled }: LinesProps): ReactNode {
  const off = (): void => point();
  return (
    <LongList label={label} items={lines} first={LINES_AT_FIRST}>
      {({ text, family, elements }, at) => (
        <li
          key={at}
          tabIndex={0}
          onPointerEnter={() => point(elements)}
          onFocus={() => point(elements)}
          onPointerLeave={off}
          onBlur={off}
        >
          <span>{text}</span>
          {titled && <span className="hint">{FAMILIES[family].title}</span>}
        </li>
      )}
    </LongList>
  );
}
