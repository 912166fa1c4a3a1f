import { useMemo, useState, type ReactNode } from 'react';
import { recordPlaces } from '../../../engine/game/tokens';
import { countOf, formatCount } from '../../../net/numbers';
import { queueCells, queueHeadings } from '../../../reports/queued-tokens';
import { useEditor } from '../../store/editor';
import { shownAs } from '../../store/levels';
import { SelectField } from '../../ui/Field';
import { RowList } from '../../ui/RowList';
import { Section } from '../../ui/Section';
import { Following } from './Following';
import { follow, type GameView } from './game-store';
import { firingName } from './wording';

const ROWS_IN_VIEW = 5;
const ORDERS = { fifo: 'oldest first', lifo: 'newest first', random: 'taken at random', by: 'least key first' };

/** The tokens of one place of records: the one that was last picked, selected on the net, or reached by the followed token. */
export function Queues({ view }: { view: GameView }): ReactNode {
  const { game, followed, counts } = view;
  const { model } = game;
  const places = useMemo(() => recordPlaces(model), [model]);
  const selected = useEditor(({ selection }) =>
    places.find((each) => selection.size > 0 && shownAs(model.places[each].id).some((id) => selection.has(id))),
  );
  const reached = followed.at(0)?.place;
  const [last, setLast] = useState({ selected, reached, shown: reached ?? selected });
  if (last.selected !== selected) setLast({ selected, reached, shown: selected ?? last.shown });
  else if (last.reached !== reached) {
    const stays = followed.some(({ place }) => place === last.shown);
    setLast({ selected, reached, shown: stays ? last.shown : (reached ?? last.shown) });
  }
  const place = places.find((each) => each === last.shown) ?? places[0];
  const labelOf = (at: number): string => {
    const { name, queue } = model.places[at];
    return `${name}: ${countOf(counts[at], 'token')}, ${ORDERS[queue?.order.kind ?? 'fifo']}`;
  };
  return (
    <Section title="Tokens with data">
      <SelectField
        label="Tokens in"
        value={String(place)}
        options={Object.fromEntries(places.map((each) => [String(each), labelOf(each)]))}
        onChange={(chosen) => setLast({ ...last, shown: Number(chosen) })}
      />
      <QueueList key={place} view={view} place={place} />
      <Following view={view} />
    </Section>
  );
}

function QueueList({ view, place }: { view: GameView; place: number }): ReactNode {
  const { game, followed, counts } = view;
  const { model } = game;
  const headings = ['', ...queueHeadings(model, place)];
  const columns = `${formatCount(counts[place]).length + 1}ch 6ch repeat(${headings.length - 3}, minmax(0, 2fr)) minmax(0, 3fr)`;
  const chosen = useMemo(() => {
    const here = new Set(followed.flatMap((token) => (token.place === place ? token.id : [])));
    return here.size === 0 ? undefined : game.find(place, (id) => here.has(id)).position;
  }, [game, followed, place]);
  const rows = (first: number, end: number): ReactNode[] =>
    game.queue(place, first, end - first).map((token, at) => (
      <div key={token.id} className={token.servedBy.length > 0 ? 'in-service' : undefined}>
        <span className="muted">{formatCount(first + at + 1)}.</span>
        {queueCells(model, token, (transition) => firingName(model, transition)).map((cell, column) => (
          <span key={column} title={cell && `${headings[column + 1]}: ${cell}`}>
            {cell}
          </span>
        ))}
      </div>
    ));
  return (
    <div className="play-queue">
      <div className="play-queue-headings" style={{ gridTemplateColumns: columns }}>
        {headings.map((heading, at) => (
          <span key={at} title={heading}>
            {heading}
          </span>
        ))}
      </div>
      <RowList
        label={`Queue of ${model.places[place].name}`}
        count={counts[place]}
        rowsInView={ROWS_IN_VIEW}
        columns={columns}
        chosen={chosen}
        onChoose={(row) => follow(game.queue(place, row, 1).at(0)?.id)}
        onClear={() => follow(undefined)}
        rows={rows}
      />
    </div>
  );
}
