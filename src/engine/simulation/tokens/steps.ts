import type { Formula } from '../../../net/expression/formula';
import { exactKey, groupBy, remembered } from '../../../net/groups';
import { allOf } from '../../model/busy-servers';
import type { Queue } from '../../model/model';
import type { Reader } from '../general/reader';
import type { VariablePlan } from './guard-plan';
import { Join } from './join';
import { BACK, FRONT, SORTED, WEIGHED, type Mode } from './lines';
import type { Index, Store } from './store';
import type { Totals } from './totals';

/** How the token of one record variable is looked for, once those before it have theirs. */
export interface Step {
  index: Index;
  /** How many variables draw on that index. */
  needs: number;
  random: boolean;
  /** The first variable of its join, or -1. */
  leader: number;
  lookup: Reader[];
  test: Reader | undefined;
  fields: Int32Array;
  /** The earlier variables that it must not share a token with. */
  rivals: number[];
  /** It asks just what the variable before it does, so its search goes on behind that one's token. */
  follows: boolean;
  /** When so many of its tokens have led nowhere, no other will. */
  tries: number;
}

export interface Asked extends VariablePlan {
  place: number;
  order: Queue['order']['kind'];
}

const MODES: Record<Asked['order'], Mode> = { fifo: BACK, lifo: FRONT, by: SORTED, random: WEIGHED };

/**
 * The steps of a transition, with the indexes that they need. An `exclusive` one takes the tokens that its servers hold
 * out of its indexes, and so shares none. The variables that `weighed` lists are read when a binding is complete.
 */
export function stepsFor(
  store: Store,
  totals: Totals,
  transition: number,
  variables: Asked[],
  { exclusive, weighed }: { exclusive: boolean; weighed: number[] },
): Step[] {
  const indexes = indexesFor(store, transition, variables, exclusive);
  const readBy = variables.map(({ tests, lookup }) => [...tests, ...lookup].flatMap((each) => store.reads.bound(each)));
  const isReadLater = (v: number): boolean =>
    weighed.includes(v) || readBy.some((read, later) => later > v && read.includes(v));
  const isPlain = (v: number): boolean => readBy[v].length + variables[v].keys.length === 0 && !isReadLater(v);
  const plain = variables.map((_, v) => isPlain(v));
  const users = groupBy(variables.keys(), (v) => indexes[v]);
  const neighbours = groupBy(variables.keys(), (v) => variables[v].place);
  const steps: Step[] = [];
  for (const [v, { place, order, leader = -1, lookup, tests }] of variables.entries()) {
    const isAlike = (other: number): boolean => plain[v] && plain[other] && indexes[other] === indexes[v];
    const follows = v > 0 && isAlike(v - 1) && order !== 'random';
    const beside = neighbours.get(place) ?? [];
    steps.push({
      index: indexes[v],
      needs: users.get(indexes[v])?.length ?? 1,
      random: order === 'random',
      leader,
      lookup: lookup.map((each) => totals.readerOf(each)),
      test: tests.length > 0 ? totals.readerOf(allOf(tests)) : undefined,
      fields: store.reads.fieldsOf(v),
      rivals: follows ? steps[v - 1].rivals : beside.filter((other) => other < v),
      follows,
      tries: isReadLater(v) ? Infinity : 1 + beside.filter((other) => other > v && !isAlike(other)).length,
    });
  }
  return steps;
}

function indexesFor(store: Store, transition: number, variables: Asked[], exclusive: boolean): Index[] {
  const onRecord = (formulas: Formula[]): Formula[] => formulas.map((each) => store.reads.onRecord(each));
  const names = variables.map(({ place, filters, keys, leader, lookup }, v) =>
    exactKey([place, onRecord(filters), onRecord(keys), lookup.length > 0 ? ~v : leader]),
  );
  const [indexes, joins] = [new Map<string, Index>(), new Map<number, Join>()];
  return variables.map(({ place, order, filters, keys, leader }, v) => {
    const index = remembered(indexes, names[v], () => {
      // A token that a server gives back must find its position again.
      const mode = exclusive && MODES[order] < SORTED ? SORTED : MODES[order];
      const condition = filters.length > 1 ? allOf(filters) : filters.at(0);
      if (keys.length === 0 && !exclusive) return store.sharedIndex(place, mode, condition);
      const filter = condition && store.readerOf(condition);
      if (keys.length === 0) return store.newIndex(place, mode, { filter });
      const parts = [
        ...new Set(leader === undefined ? [names[v]] : names.filter((_, u) => variables[u].leader === leader)),
      ];
      const groups = remembered(
        joins,
        leader ?? v,
        () => new Join(store.plan, keys.length, parts.length, order === 'random'),
      );
      const join = { groups, keys: keys.map((each) => store.readerOf(each)), transition };
      const line = groups.lineOf(parts.indexOf(names[v]));
      return store.newIndex(place, mode, { filter, join, line });
    });
    if (leader !== undefined) index.join?.groups.members.push(index);
    return index;
  });
}
