import type { Problem } from '../../../net/errors';
import { FiringRule } from '../../model/firing-rule';
import type { Marking } from '../../model/model';
import type { Binder } from './binder';
import { Servers } from './servers';
import type { Store } from './store';

/** The firing rule in a run with records. It asks the binders about transitions with record variables. */
export class TokenRule extends FiringRule {
  /** By transition. One that takes its tokens `late` has none. */
  readonly binders: (Binder | undefined)[] = [];

  /** `moveTokens` follows each change of the counts. */
  constructor(
    private readonly store: Store,
    private readonly skeleton: FiringRule,
    private readonly moveTokens: (t: number, bag: number) => void,
  ) {
    super(store.model);
  }

  /** In another marking than the run's, it only tells whether the transition might fire. */
  override intensity(t: number, marking: Marking): number {
    const binder = this.binders[t];
    if (!binder) return super.intensity(t, marking);
    if (marking !== this.store.marking) return Number(this.store.supposing(marking, () => binder.mayWake()));
    const { intensity } = binder;
    if (!Number.isNaN(intensity)) return intensity;
    if (binder instanceof Servers) binder.explain();
    if (!binder.fault) binder.match();
    throw binder.fault;
  }

  override degree(t: number, marking: Marking): number {
    return this.skeleton.degree(t, marking);
  }

  override fire(t: number, bag: number, marking: Marking): void {
    super.fire(t, bag, marking);
    this.moveTokens(t, bag);
  }

  override problem(t: number, marking: Marking, fault: string): Problem {
    const tokens = this.binders[t]?.describe() ?? '';
    return super.problem(t, marking, tokens ? `${fault.replace(/,$/, '')},${tokens}` : fault);
  }
}
