import { useEffect, useMemo, type ReactNode } from 'react';
import { hasAgenda } from '../../../engine/game/due';
import { recordPlaces } from '../../../engine/game/tokens';
import { nodeId } from '../../../net/instances';
import { meaningHash } from '../../../net/meaning';
import { formatCount } from '../../../net/numbers';
import { useCaveats } from '../../files/Caveats';
import { useEditor } from '../../store/editor';
import { useShown } from '../../store/overlay';
import { useUnapplied } from '../../store/problems';
import { TextField } from '../../ui/Field';
import { ErrorNotice, Notice, ProblemsNotice } from '../../ui/Notice';
import { Fold } from '../../ui/Section';
import { AnalysisError } from '../AnalysisError';
import { NoNet, useNoNet } from '../NoNet';
import { DueNext } from './DueNext';
import { useBindingMenu } from './binding-menu';
import { Controls } from './Controls';
import { Enabled } from './Enabled';
import { EventLog } from './EventLog';
import { fireById, followNet, seedIn, stop, useGame, useGameSettings, type GameView } from './game-store';
import './play.css';
import { Queues } from './Queues';
import { RunUntil } from './RunUntil';
import { placeId } from './shown-tokens';
import { TokenChart } from './TokenChart';
import { Trace } from './Trace';

export default function PlayPanel(): ReactNode {
  const hash = useEditor(({ net }) => meaningHash(net));
  const opened = useEditor((editor) => editor.opened);
  const empty = useNoNet();
  const unapplied = useUnapplied();
  const changed = useCaveats().some(({ accepted, affects }) => !accepted && affects !== 'measures');
  const view = useGame((state) => state.view);
  const error = useGame((state) => state.error);
  useEffect(followNet, [hash, opened]);
  useEffect(() => stop, [unapplied, changed]);

  if (unapplied) return <ProblemsNotice problems={[unapplied]} />;
  if (empty) return <NoNet />;
  if (changed) return <Notice>To play the token game, mend or accept what the import changed.</Notice>;
  if (!view) return <div className="stack">{error !== undefined && <AnalysisError error={error} />}</div>;
  return (
    <div className="stack">
      <OnTheNet view={view} />
      <Controls view={view} />
      {error !== undefined && <ErrorNotice error={error} />}
      <Enabled view={view} faulty={error !== undefined} />
      {recordPlaces(view.game.model).length > 0 && <Queues view={view} />}
      {hasAgenda(view.game.model) && <DueNext view={view} />}
      <RunUntil view={view} />
      <Trace view={view} />
      <TokenChart view={view} />
      <EventLog view={view} />
      <Fold title="More settings">
        <Seed used={view.game.seed} />
      </Fold>
    </div>
  );
}

function OnTheNet({ view }: { view: GameView }): ReactNode {
  const { game, marking, options, cursor, followed } = view;
  useBindingMenu(view);
  const enabled = useMemo(
    () => new Set(options.map(({ transition }) => nodeId(game.model.transitions[transition].id))),
    [game, options],
  );
  useShown('marking', marking);
  useShown('caption', `Token game, step ${formatCount(cursor)}`);
  useShown('enabled', enabled);
  useShown(
    'followed',
    useMemo(() => new Set(followed.map(({ place }) => placeId(game.model, place))), [game, followed]),
  );
  useShown('fire', fireById);
  useShown(
    'flight',
    useGame((state) => state.flight),
  );
  // A flight that is left in the store would be played again when the tab comes back.
  useEffect(() => () => useGame.setState({ flight: undefined, choosing: undefined }), []);
  return null;
}

function Seed({ used }: { used: number }): ReactNode {
  const seed = useGameSettings((settings) => settings.seed);
  return (
    <TextField
      label="Seed of the next game"
      hint={`The same seed and clicks give the same game. This one has seed ${used}; Reset starts the next.`}
      error={seed.trim() !== '' && seedIn(seed) === undefined ? 'Must be a whole number, 0 or more.' : undefined}
      placeholder="a new one each time"
      inputMode="numeric"
      value={seed}
      onChange={(text) => useGameSettings.setState({ seed: text })}
    />
  );
}
