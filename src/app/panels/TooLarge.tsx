import type { ReactNode } from 'react';
import { hasCode } from '../../net/errors';
import { TABS } from '../shell/tabs';
import { currentNet } from '../store/editor';
import { reveal } from '../store/overlay';
import { showTab, useView } from '../store/view';
import { Button } from '../ui/Button';

export function isTooLargeToUnfold(error: unknown): boolean {
  return hasCode(error, 'too-large-to-unfold');
}

/** What is left to try with a coloured net that is too large to unfold. */
export function SmallerWays(): ReactNode {
  const offersBounds = useView(({ tab }) => tab !== 'bounds' && TABS.some(({ id }) => id === 'bounds'));
  const showClass = (): void => {
    const first = currentNet().colours?.find(({ kind }) => kind === 'class');
    if (first) reveal(first.id);
  };
  return (
    <div className="row">
      <Button onClick={showClass}>Show the colours</Button>
      {offersBounds && <Button onClick={() => showTab('bounds')}>Go to bounds</Button>}
    </div>
  );
}
