import { create } from 'zustand';
import { dueNext, hasAgenda, type Due } from '../../../engine/game/due';
import { TokenGame } from '../../../engine/game/game';
import { Journey } from '../../../engine/game/journey';
import type { Choice, EnabledTransition, Token } from '../../../engine/simulation/run';
import { fireSequence } from '../../../engine/game/sequence';
import type { NamedFiring } from '../../../engine/states/witness';
import { meaningHash } from '../../../net/meaning';
import { UnsolvedError } from '../../../net/modules/library';
import { withMeasures } from '../../../net/overrides';
import type { Id } from '../../../net/types';
import type { TimeUnit } from '../../../options/play';
import { currentNet, onNetOpened } from '../../store/editor';
import { shownAs } from '../../store/levels';
import type { Flight, ShownMarking } from '../../store/overlay';
import { withResults } from '../../store/scopes';
import { shownMarking } from '../shown-marking';
import { flightOf } from './flight';
import { fetchResults, playableModel } from './playable';
import { withRecords } from './shown-tokens';

/** The game changes in place. This is how it stood when it was last shown. */
export interface GameView {
  game: TokenGame;
  cursor: number;
  length: number;
  time: number;
  marking: ShownMarking;
  /** By place of the model. */
  counts: Float64Array;
  /** Of the token that is followed. */
  journey?: Journey;
  /** That token and its copies, where they are now. */
  followed: Token[];
  options: EnabledTransition[];
  vanishing: boolean;
  /** Nothing can fire, now or at any date. */
  dead: boolean;
  due: Due[];
}

interface GameState {
  /** The meaning of the net that the game belongs to. */
  hash?: string;
  view?: GameView;
  /** The last game, while the net has a mistake. */
  suspended?: TokenGame;
  flight?: Flight;
  error?: unknown;
  /** The transition whose binding the user is picking. */
  choosing?: Id;
  journey?: Journey;
  /** How the last run to a condition ended. */
  remark?: string;
  running?: 'auto' | 'until' | 'token';
  /** Model time between two firings of auto-play. */
  clock?: number;
}

interface GameSettings {
  /** Auto-play runs at 2^speed times the net's own pace. */
  speed: number;
  condition: string;
  /** Empty for a new one in each game. */
  seed: string;
  /** The places in the chart, if the user has picked them. */
  charted?: Id[];
  /** Of model time, for the timestamps of an event log. */
  timeUnit: TimeUnit;
}

export const FLIGHT_MILLISECONDS = 450;
const RANDOM_SEEDS = 1_000_000;

export const useGame = create<GameState>(() => ({}));
export const useGameSettings = create<GameSettings>(() => ({ speed: 0, condition: '', seed: '', timeUnit: 'seconds' }));

onNetOpened(() => {
  useGame.setState({}, true);
  useGameSettings.setState({ condition: '', charted: undefined });
});

export function seedIn(text: string): number | undefined {
  return /^\s*\d{1,15}\s*$/.test(text) ? Number(text) : undefined;
}

/** Starts a new game if the net has come to behave differently. Names, measures and passing mistakes leave it be. */
export function followNet(): void {
  const { hash, view, suspended } = useGame.getState();
  if (hash !== meaningHash(currentNet())) begin(view?.game ?? suspended);
}

export function reset(): void {
  begin(undefined);
}

function begin(last: TokenGame | undefined, mayWait = true): void {
  const net = currentNet();
  const seed = seedIn(useGameSettings.getState().seed) ?? Math.floor(Math.random() * RANDOM_SEEDS);
  const { journey } = useGame.getState();
  useGame.setState({ hash: meaningHash(net) }, true);
  try {
    const model = playableModel(withResults(withMeasures(net, {})));
    const carried = last?.carriedTo(model);
    if (carried && journey) useGame.setState({ journey: new Journey(carried, journey.id) });
    show(carried ?? new TokenGame(model, seed));
  } catch (error) {
    const waits = error instanceof UnsolvedError && mayWait;
    useGame.setState({ error: waits ? undefined : error, suspended: last, journey });
    const isCurrent = (): boolean => useGame.getState().hash === meaningHash(net);
    if (waits)
      fetchResults(withMeasures(net, {})).then(
        () => isCurrent() && begin(last, false),
        (failure: unknown) => isCurrent() && useGame.setState({ error: failure }),
      );
  }
}

/** Changes the game and shows it. An error is shown too, and stops whatever was running. */
export function change(action: (game: TokenGame) => Partial<GameState>): void {
  const { view, hash } = useGame.getState();
  // Auto-play may get a frame in between an edit and the new game.
  if (!view || hash !== meaningHash(currentNet())) return;
  const { game } = view;
  try {
    show(game, action(game));
  } catch (error) {
    show(game, { error, running: undefined });
  }
}

function show(game: TokenGame, more: Partial<GameState> = {}): void {
  const { position, cursor, steps } = game;
  const { journey } = useGame.getState();
  const followed = journey?.present ?? [];
  const marking = withRecords(shownMarking(currentNet(), game.marking, game.model.folding?.kept), game, followed);
  const view: GameView = {
    game,
    cursor,
    length: steps.length,
    time: position.time,
    marking,
    counts: game.marking.slice(),
    journey,
    followed,
    options: [],
    vanishing: false,
    dead: true,
    due: [],
  };
  let fault: Partial<GameState> = {};
  try {
    const { transitions, vanishing, meanWait } = game.enabled();
    Object.assign(view, { options: transitions, vanishing, dead: meanWait === Infinity });
    if (hasAgenda(game.model)) view.due = dueNext(game);
    game.refuseTrap();
  } catch (error) {
    fault = { error, running: undefined };
  }
  useGame.setState({
    view,
    flight: undefined,
    choosing: undefined,
    error: undefined,
    remark: undefined,
    clock: undefined,
    ...more,
    ...fault,
  });
}

export function stop(): void {
  useGame.setState({ running: undefined, clock: undefined });
}

function byHand(move: (game: TokenGame) => unknown): void {
  stop();
  change((game) => {
    const before = game.cursor;
    move(game);
    return game.cursor === before + 1 ? { flight: flightOf(currentNet(), game, FLIGHT_MILLISECONDS) } : {};
  });
}

export function fire(choice: Choice): void {
  byHand((game) => game.fire(choice));
}

/** Follows the token with this number, or none. */
export function follow(id: number | undefined): void {
  change((game) => {
    useGame.setState({ journey: id === undefined ? undefined : new Journey(game, game.caseOf(id)) });
    return useGame.getState().running === 'token' ? { running: undefined } : {};
  });
}

export function hasTokensToPick({ game }: GameView, transition: number): boolean {
  return game.model.transitions[transition].binds !== undefined && game.bindings(transition, 2).length > 1;
}

/** A transition with several enabled bindings asks which. */
export function fireById(id: Id): void {
  const { view } = useGame.getState();
  const options = view ? optionsOf(view, id) : [];
  if (view && options.length === 1 && !hasTokensToPick(view, options[0].transition))
    fire({ transition: options[0].transition });
  else useGame.setState({ choosing: id, running: undefined, clock: undefined });
}

export function optionsOf({ game, options }: GameView, id: Id): EnabledTransition[] {
  return options.filter(({ transition }) => shownAs(game.model.transitions[transition].id).includes(id));
}

export function stepForward(): void {
  byHand((game) => game.forward());
}

export function stepBack(): void {
  byHand((game) => game.goTo(game.cursor - 1));
}

export function goTo(step: number): void {
  byHand((game) => game.goTo(step));
}

export function loadSequence(steps: NamedFiring[]): void {
  reset();
  change((game) => {
    const indices = new Map(game.model.transitions.map(({ name }, index) => [name, index]));
    fireSequence(
      game,
      steps.map(({ transition, bag }) => ({ transition: indices.get(transition) ?? -1, bag })),
    );
    return {};
  });
}
