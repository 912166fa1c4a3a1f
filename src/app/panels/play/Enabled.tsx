import type { ReactNode } from 'react';
import type { EnabledTransition } from '../../../engine/simulation/run';
import { drawnId } from '../../../net/instances';
import { formatNumber } from '../../../net/numbers';
import { highlight, highlighting } from '../../store/overlay';
import { Notice } from '../../ui/Notice';
import { Section } from '../../ui/Section';
import { Table, type Column } from '../../ui/Table';
import { fire, type GameView } from './game-store';
import { firingName } from './wording';

const ROWS_IN_VIEW = 4;

export function Enabled({ view, faulty }: { view: GameView; faulty: boolean }): ReactNode {
  const { game, options, vanishing } = view;
  const { transitions } = game.model;
  if (options.length === 0) {
    return !faulty && <Notice tone="warning">This marking is dead: no transition is enabled, now or later.</Notice>;
  }
  const columns: Column<EnabledTransition>[] = [
    { heading: 'Fire', cell: ({ transition }) => <FireButtons view={view} transition={transition} /> },
    { heading: 'Degree', numeric: true, cell: ({ degree }) => formatNumber(degree) },
    { heading: 'Probability', numeric: true, cell: ({ probability }) => formatNumber(probability, 3) },
  ];
  if (transitions.some(({ delay }) => delay)) {
    columns.push({
      heading: 'Due in',
      numeric: true,
      cell: ({ dueIn }) => (dueIn === undefined ? '' : formatNumber(dueIn, 4)),
    });
  }
  return (
    <Section title={vanishing ? 'Enabled, in no time (immediate)' : 'Enabled'}>
      {/* Its height is fixed, so that nothing below it jumps during play. */}
      <div
        className="play-enabled"
        style={{ height: `${28 * (1 + Math.min(ROWS_IN_VIEW, transitions.length)) + 2}px` }}
      >
        <Table
          label="Enabled transitions"
          columns={columns}
          rows={options}
          rowProps={({ transition }) => highlighting([drawnId(transitions[transition].id)])}
        />
      </div>
      <p className="hint">
        Click one here or on the net. Degree: how many times over its inputs are met. Probability: that it would fire
        next.
      </p>
    </Section>
  );
}

function FireButtons({ view: { game }, transition }: { view: GameView; transition: number }): ReactNode {
  const { bags } = game.model.transitions[transition];
  const name = firingName(game.model, transition);
  const choose = (bag?: number): void => {
    // The row may go, and would then never lose the pointer.
    highlight();
    fire({ transition, bag });
  };
  return (
    <span className="play-choices">
      <button type="button" className="link" aria-label={`Fire ${name}`} onClick={() => choose()}>
        {name}
      </button>
      {bags.length > 1 &&
        bags.map(({ outputs }, bag) => {
          const targets = outputs.map(({ place }) => game.model.places[place].name).join(' + ') || 'nothing';
          return (
            <button
              key={bag}
              type="button"
              className="link play-bag"
              aria-label={`Fire ${name} into ${targets}`}
              title={`Fire with output bag ${bag + 1}`}
              onClick={() => choose(bag)}
            >
              → {targets}
            </button>
          );
        })}
    </span>
  );
}
