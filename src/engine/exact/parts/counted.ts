import type { Formula } from '../../../net/expression/formula';
import { remembered } from '../../../net/groups';
import { stateQuery } from '../../../net/query';
import { dependsOnTime } from '../../markov/dated/solve';
import { isMarkovian } from '../../model/features';
import type { Model } from '../../model/model';
import { attempt } from '../../queries/answers';
import { lumpingOf, type Lumping } from '../lumping/lumping';
import { askedSource, type Asked } from './asked';
import type { Moment } from './courses';
import type { Listing } from './listing';
import { listedSource, type Source } from './source';

/**
 * A part that is too large to list, but perhaps not once its symmetric members are counted. An integral would otherwise
 * lump and solve it again at each of its nodes.
 */
export class CountedPart {
  private made?: { found?: { lumping: Lumping; source: Source } };
  private readonly means = new Map<Formula, ((moment: Moment) => number) | undefined>();

  constructor(
    private readonly model: Model,
    private readonly list: (model: Model) => Listing,
  ) {}

  /** Undefined if it has no such listing, or the formula tells its members apart. */
  meanOf(formula: Formula): ((moment: Moment) => number) | undefined {
    return remembered(this.means, formula, () => {
      const { lumping, source } = this.counted ?? {};
      const own = lumping?.formulaOf(stateQuery(formula));
      const query = own?.kind === 'variable' ? lumping?.queries[own.index] : undefined;
      return query?.observation === 'state' ? source?.mean(query.value) : undefined;
    });
  }

  /** At the question's own `time` the part is solved anyway. */
  sourceWith(asked: Asked, time: number | undefined): Source {
    const [plain, read] = [askedSource(this.model, asked), [] as Formula[]];
    const source = askedSource(this.model, asked, (formula) => {
      const anew = plain.mean(formula);
      read.push(formula);
      return (moment) => ((moment.time !== time && this.meanOf(formula)) || anew)(moment);
    });
    const work = (): number => (read.every((each) => this.meanOf(each)) && this.counted?.source.work) || plain.work;
    return Object.defineProperty(source, 'work', { get: work });
  }

  private get counted(): { lumping: Lumping; source: Source } | undefined {
    if (this.made) return this.made.found;
    const { model } = this;
    const lumping = isMarkovian(model) && !dependsOnTime(model) ? lumpingOf(model, [], false) : undefined;
    const listing = lumping && attempt(() => this.list(lumping.net.model)).found;
    this.made = { found: lumping && listing && { lumping, source: listedSource(lumping.net.model, listing) } };
    return this.made.found;
  }
}
