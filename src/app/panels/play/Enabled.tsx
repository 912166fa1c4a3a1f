import type { ReactNode } from 'react';
import { nodeId } from '../../../net/instances';
import type { Id } from '../../../net/types';
import { roundedCell } from '../../../reports/cells';
import { LinkButton } from '../../ui/Button';
import { Notice } from '../../ui/Notice';
import { Section } from '../../ui/Section';
import { fire, fireById, hasTokensToPick, type GameView } from './game-store';
import { firingName } from './wording';
import { present, table } from '../../../reports/report';
import { About } from '../../report/subject';
import { TableView } from '../../report/TableView';
import { currentNet } from '../../store/editor';
import { showLevelOf } from '../../store/levels';
import { useOverlay } from '../../store/overlay';

const ROWS_IN_VIEW = 4;

export function Enabled({ view, faulty }: { view: GameView; faulty: boolean }): ReactNode {
  const { game, options, vanishing, dead } = view;
  const { transitions } = game.model;
  if (dead) {
    const cause = options.length === 0 ? 'no transition is enabled' : 'nothing can fire';
    return !faulty && <Notice tone="warning">This marking is dead: {cause}, now or later.</Notice>;
  }
  const timed = transitions.some(({ delay, calendar }) => delay ?? calendar);
  const rows = options.map(({ transition, degree, probability, dueIn }) => ({
    ids: [nodeId(transitions[transition].id)],
    cells: [
      firingName(game.model, transition),
      degree,
      roundedCell(probability, 3),
      dueIn === Infinity ? 'stands still' : roundedCell(dueIn, 4),
    ],
  }));
  const enabled = table('Enabled transitions', present(['Fire', 'Degree', 'Probability', timed && 'Due in']), rows);
  return (
    <Section title={vanishing ? 'Enabled, in no time (immediate)' : 'Enabled'}>
      {/* Its height is fixed, so that nothing below it jumps during play. */}
      <div
        className="play-enabled"
        style={{ height: `${28 * (1 + Math.min(ROWS_IN_VIEW, transitions.length)) + 2}px` }}
      >
        <About net={currentNet()}>
          <TableView
            table={enabled}
            first={(_, at) => <FireButtons view={view} transition={options[at].transition} />}
          />
        </About>
      </div>
      <p className="hint">
        {options.length === 0
          ? 'Nothing is enabled now. Step lets the time pass to the next date.'
          : 'Click one here or on the net. Degree: how many times over its inputs are met. Probability: that it would fire next.'}
      </p>
    </Section>
  );
}

/** The menu opens at the transition, which may stand on another page, or in an instance. */
function pickFor(id: Id): void {
  const element = showLevelOf(id);
  useOverlay.setState({ revealed: { element } });
  fireById(element);
}

function FireButtons({ view, transition }: { view: GameView; transition: number }): ReactNode {
  const { game } = view;
  const { id, bags } = game.model.transitions[transition];
  const name = firingName(game.model, transition);
  const choose = (bag?: number): void => fire({ transition, bag });
  return (
    <span className="play-choices">
      <LinkButton aria-label={`Fire ${name}`} onClick={() => choose()} data-repeats>
        {name}
      </LinkButton>
      {hasTokensToPick(view, transition) && (
        <LinkButton className="play-bag" aria-label={`Pick the tokens for ${name}`} onClick={() => pickFor(nodeId(id))}>
          with…
        </LinkButton>
      )}
      {bags.length > 1 &&
        bags.map(({ outputs }, bag) => {
          const targets = outputs.map(({ place }) => game.model.places[place].name).join(' + ') || 'nothing';
          return (
            <LinkButton
              key={bag}
              className="play-bag"
              aria-label={`Fire ${name} into ${targets}`}
              title={`Fire with output bag ${bag + 1}`}
              onClick={() => choose(bag)}
            >
              → {targets}
            </LinkButton>
          );
        })}
    </span>
  );
}
