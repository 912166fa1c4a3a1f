import { lazy, Suspense, useMemo, type ReactNode } from 'react';
import { unlessInvalid } from '../../net/errors';
import { needsTimeAsked } from '../../net/typed/needs-time';
import type { Source } from '../../net/types';
import { asSentence } from '../../net/words';
import { measureInWords } from '../../reports/measure-words';
import { scopeOf } from '../expression/check';
import { useEditor } from '../store/editor';

const TimeAsked = lazy(() => import('./TimeAsked'));

/** What a measure says, in plain words. One with a mistake says nothing. A draft is not in the net yet. */
export function MeasureReading({ expression, isDraft }: { expression: Source; isDraft?: true }): ReactNode {
  const scope = useEditor(({ level: net }) => scopeOf(net));
  const typed = useMemo(() => unlessInvalid(() => scope.measure(expression)), [scope, expression]);
  if (!typed) return null;
  const words = measureInWords(expression, scope.net.defines);
  const needsTime = needsTimeAsked(typed);
  return (
    <>
      <p className="hint reading">
        {/^(the|a) /.test(words) ? asSentence(words) : `${words.replace(/^\(the /, '(The ')}.`}
        {needsTime && (isDraft ? ' It needs a time, which is asked for next.' : ' It needs a time:')}
      </p>
      <Suspense fallback={<div className="time-asked" />}>
        {needsTime && !isDraft && <TimeAsked measure={typed} />}
      </Suspense>
    </>
  );
}
