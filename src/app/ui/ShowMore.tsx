import type { ReactNode } from 'react';
import { formatCount } from '../../net/numbers';
import { LinkButton } from './Button';

/** Ends a list that is cut short. */
export function ShowMore({ hidden, onClick }: { hidden: number; onClick: () => void }): ReactNode {
  return <LinkButton onClick={onClick}>Show more of the other {formatCount(hidden)}</LinkButton>;
}
