import type { InputError } from '../../../net/errors';
import type { Marking } from '../../model/model';
import type { Stream } from '../../stats/random';
import { Clocks } from '../general/clocks';
import type { Run } from '../run';
import { loneClocksOf } from './lone-clocks';
import type { TokenRule } from './rule';
import { Servers } from './servers';

/** What the tokens of a run do at the moments that only its clocks know of. */
export interface Follower {
  takeUp: (run: Run) => void;
  /** The schedules have stepped. */
  stepped: () => void;
  /** A transition without record variables may draw a delay. */
  beforeDraw: (t: number) => void;
  /** The marking at a date is about to be kept; and the one that was, for a measure at a turn. */
  keepBefore: () => void;
  atTurn: (t: number, before: Marking) => Marking;
}

/** The clocks of a run with records. Those of a transition with record variables belong to its bindings. */
export class TokenClocks extends Clocks {
  private readonly areLone: boolean;

  constructor(
    private readonly tokenRule: TokenRule,
    private readonly follower: Follower,
  ) {
    super(tokenRule);
    this.areLone = loneClocksOf(tokenRule.model) !== undefined;
  }

  override markingAt(t: number, marking: Marking): Marking {
    const before = super.markingAt(t, marking);
    return before === marking ? marking : this.follower.atTurn(t, before);
  }

  protected override takeUp(run: Run): void {
    this.follower.takeUp(run);
  }

  protected override refresh(t: number, marking: Marking, random: Stream): void {
    const binder = this.tokenRule.binders[t];
    if (this.nowSlot >= 0) marking[this.nowSlot] = this.state.agenda.now[0];
    if (binder) binder.match();
    else this.follower.beforeDraw(t);
    if (!(binder instanceof Servers)) super.refresh(t, marking, random);
  }

  protected override discard(t: number): void {
    const binder = this.tokenRule.binders[t];
    if (binder instanceof Servers) binder.discard();
    else super.discard(t);
  }

  protected override ring(marking: Marking): boolean {
    const stepped = super.ring(marking);
    if (stepped) this.follower.stepped();
    const { agenda, transition } = this.state;
    if (this.areLone && agenda.due.length > 1)
      for (const [at, clock] of agenda.due.sort((a, b) => transition[a] - transition[b]).entries())
        agenda.position[clock] = ~at;
    return stepped;
  }

  protected override noteBefore(marking: Marking): void {
    if (this.keepsBefore) this.follower.keepBefore();
    super.noteBefore(marking);
  }

  protected override speedFault(t: number, marking: Marking): InputError {
    const binder = this.tokenRule.binders[t];
    return binder instanceof Servers ? binder.explain() : super.speedFault(t, marking);
  }
}
