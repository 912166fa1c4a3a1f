import { use, useEffect, useMemo, type ReactNode } from 'react';
import { meaningHash } from '../../net/meaning';
import type { Shown } from '../../reports/report';
import { createNetSettings } from '../panels/net-settings';
import { shownMarking } from '../panels/shown-marking';
import { useStale } from '../store/job-store';
import { OutOfDate, useShown } from '../store/overlay';
import { flatNodes } from '../store/scopes';
import { LinkButton } from '../ui/Button';
import { SubjectContext, type Subject } from './subject';

type Marking = NonNullable<Shown['marking']>;

/** A marking that the user asked to see. */
export const useChosenMarking = createNetSettings<{ chosen?: Marking & Subject }>({});

export function chooseMarking(chosen?: Marking & Subject): void {
  useChosenMarking.setState({ chosen });
}

/** A click shows the marking on the net. */
export function MarkingLink({ text, marking }: { text: string; marking: Marking }): ReactNode {
  const subject = use(SubjectContext);
  return (
    <LinkButton
      title="Show on the net"
      disabled={use(OutOfDate)}
      onClick={() => chooseMarking(subject && { ...subject, ...marking })}
    >
      {text}
    </LinkButton>
  );
}

/** Shows the chosen marking on the net, if it is a marking of that net, for as long as it is mounted. */
export function ChosenMarking(): ReactNode {
  const { chosen } = useChosenMarking();
  const stale = useStale(chosen && meaningHash(chosen.net));
  useEffect(() => () => chooseMarking(), []);
  const marking = useMemo(() => {
    if (!chosen || stale) return undefined;
    const { net, origins, tokens } = chosen;
    const names =
      origins?.places.flatMap((family) => family.names) ?? (flatNodes(net) ?? net).places.map(({ name }) => name);
    return shownMarking(
      net,
      names.map((name) => (Object.hasOwn(tokens, name) ? tokens[name] : 0)),
      origins?.kept,
    );
  }, [chosen, stale]);
  useShown('marking', marking);
  useShown('caption', marking && chosen?.caption);
  return null;
}
