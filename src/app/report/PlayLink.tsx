import { use, type ReactNode } from 'react';
import type { NamedFiring } from '../../engine/states/witness';
import { countOf } from '../../net/numbers';
import { OutOfDate } from '../store/overlay';
import { playSequence } from '../panels/play/play-sequence';
import { LinkButton } from '../ui/Button';

interface PlayLinkProps {
  firings: NamedFiring[];
  /** Where they lead, to tell one link from another. */
  to: string;
}

/** Loads a witness into the token game. */
export function PlayLink({ firings, to }: PlayLinkProps): ReactNode {
  const stale = use(OutOfDate);
  const text = firings.length === 0 ? 'At the start' : `Play ${countOf(firings.length, 'firing')}`;
  return (
    <LinkButton
      className="play-link"
      aria-label={`${text}: ${to}`}
      title={`Show ${to} in the token game`}
      disabled={stale}
      onClick={() => playSequence(firings)}
    >
      {text}
    </LinkButton>
  );
}
