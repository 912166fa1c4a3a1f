import { constant, substitute, variable, variablesOf, type Formula } from '../../../net/expression/formula';
import { goalOf, stateQuery, type Query } from '../../../net/query';
import { lacking } from '../../markov/queries';
import type { Model, ModelMeasure } from '../../model/model';
import { isSolvedApart, type Value } from '../../queries/measures';
import type { ApartValue, Found, Question, Solver } from '../types';
import { aboutFirstMembers } from './averaged';
import { lumpingOf, valueOf, type Lumping } from './lumping';

/** A measure, or a query that none uses, with the indices of its queries. */
export type Task = ModelMeasure & { used: number[] };

/** What one net gave for some tasks, which are its measures in this order, and for their queries. */
export interface Share {
  positions: Map<Task, number>;
  measures: Value[];
  values: Map<number, Value>;
  found?: Found;
}

const NOTHING = stateQuery(constant(0));
/** Stands for a query whose value comes from another net. */
const ANSWERED: Query = { observation: 'mistake', statistic: 'mean', reason: 'it is solved apart' };

/** What is asked of a symmetric net. A task that tells members apart gets a lumping in which they are split off. */
export class Tasks {
  readonly all: Task[];
  /** Those with the fewest symmetries first, and so `main` last. */
  readonly lumpings: Lumping[];
  /** The tasks that leave no symmetry. */
  readonly whole: Task[] = [];
  private readonly model: Model;
  private readonly queries: Query[];
  private readonly apart: (ApartValue | undefined)[];

  constructor(
    readonly main: Lumping,
    readonly question: Question,
    private readonly solver: Solver<Found>,
    isChain: boolean,
  ) {
    const model = (this.model = main.group.model);
    const queries = (this.queries = model.queries.map((each) =>
      question.passagesOnly && !goalOf(each) ? NOTHING : each,
    ));
    this.apart = queries.map(
      (query, at) => question.apart?.[at] ?? (isSolvedApart(query) ? { value: lacking(query) } : undefined),
    );
    const used = model.measures.reduce((all, { formula }) => variablesOf(formula, all), new Set<number>());
    const unused = [...queries.keys()].flatMap((at) =>
      used.has(at) ? [] : { name: '', formula: variable(at), written: false },
    );
    this.all = [...model.measures, ...unused].map((each) => ({ ...each, used: [...variablesOf(each.formula)] }));
    const singling = new Set([...queries.keys()].filter((at) => !this.apart[at] && !main.formulaOf(queries[at])));
    for (const at of singling) queries[at] = aboutFirstMembers(main.group, queries[at]);
    this.lumpings = [main];
    for (const task of this.all) {
      if (this.lumpings.some((lumping) => this.fits(task, lumping))) continue;
      const keeping = (isKept: (at: number) => boolean): Lumping | undefined =>
        lumpingOf(
          model,
          task.used.filter(isKept).map((at) => queries[at]),
          isChain,
        );
      let lumping = keeping((at) => singling.has(at));
      // Splitting may join members, and so spoil a query that needed none.
      if (lumping && !this.fits(task, lumping)) lumping = keeping((at) => !this.apart[at]);
      if (lumping && this.fits(task, lumping)) this.lumpings.unshift(lumping);
      else this.whole.push(task);
    }
    this.lumpings.sort((a, b) => Number(a === main) - Number(b === main) || Math.sign(Number(a.order - b.order)));
  }

  fits({ used }: Task, lumping: Lumping): boolean {
    return used.every((at) => this.apart[at] ?? lumping.formulaOf(this.queries[at]));
  }

  /** Without a lumping, the net is solved as it is. `isAside` says that its figures are not wanted. */
  solve(tasks: Task[], lumping: Lumping | undefined, isAside: boolean): Share & { found: Found } {
    const [queries, apart]: [Query[], (ApartValue | undefined)[]] = [[], []];
    const add = (query: Query): Formula => variable(queries.push(query) - 1);
    const numbers = new Map<number, Formula>();
    const formulaOf = (at: number): Formula => {
      apart[queries.length] = this.apart[at];
      if (this.apart[at]) return add({ ...ANSWERED });
      const formula = lumping?.formulaOf(this.queries[at]);
      if (!lumping || !formula) return add(this.queries[at]);
      for (const own of variablesOf(formula)) if (!numbers.has(own)) numbers.set(own, add(lumping.queries[own]));
      return substitute(formula, (own) => numbers.get(own));
    };
    const used = [...new Set(tasks.flatMap((task) => task.used))];
    const formulas = new Map(used.map((at) => [at, formulaOf(at)]));
    const measures = tasks.map(({ name, formula, written }) => ({
      name,
      formula: substitute(formula, (at) => formulas.get(at)),
      written,
    }));
    const net = { ...(lumping?.net.model ?? this.model), queries, measures };
    const found = this.solver(net, {
      ...this.question,
      ...(isAside && used.every((at) => goalOf(this.queries[at])) && { passagesOnly: true }),
      ...{ apart, canonical: lumping?.canonical, start: isAside ? undefined : this.question.start, histograms: false },
    });
    const values = new Map([...formulas].map(([at, formula]) => [at, valueOf(net, found.values, formula)]));
    return { positions: positionsOf(tasks), measures: found.measures, values, found };
  }

  refused(tasks: Task[], reason: string): Share {
    const missing: Value = { value: null, reason, gap: 'method' };
    const values = new Map(tasks.flatMap(({ used }) => used.map((at) => [at, missing] as const)));
    return { positions: positionsOf(tasks), measures: tasks.map(() => missing), values };
  }

  /** In the model's own order, from shares that have each task once. The first was solved. */
  combined(shares: Share[]): Pick<Found, 'values' | 'measures' | 'curves' | 'passages'> {
    const sources = new Map<Task, [Share, number]>();
    const values: Value[] = [];
    for (const share of shares) {
      for (const [task, at] of share.positions) sources.set(task, [share, at]);
      for (const [at, value] of share.values) values[at] ??= value;
    }
    const measured = this.all.slice(0, this.model.measures.length).flatMap((task) => {
      const source = sources.get(task);
      return source ? [source] : [];
    });
    const { curves, passages } = shares[0].found ?? {};
    return {
      values,
      measures: measured.map(([{ measures }, at]) => measures[at]),
      curves: curves?.map(({ time }, k) => ({
        time,
        measures: measured.map(([{ found, measures }, at]) => (found?.curves?.[k].measures ?? measures)[at]),
      })),
      passages: passages && new Map(shares.flatMap(({ found }) => [...(found?.passages ?? [])])),
    };
  }
}

function positionsOf(tasks: Task[]): Map<Task, number> {
  return new Map(tasks.map((task, at) => [task, at]));
}
