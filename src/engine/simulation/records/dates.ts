import { constantOf, type Formula } from '../../../net/expression/formula';
import { linearForm } from '../../../net/expression/linear';
import { ROUNDING } from '../../../net/expression/operations';
import type { Impulse } from '../../../net/query';
import type { Model } from '../../model/model';
import { sumBy, sumOf } from '../../numerics/arithmetic';
import { nowSlot } from '../slots';

/** Whether a value at a firing is a date, as `j.born` is, and not a difference of dates. It then has no long-run mean. */
export function isDate(model: Model, { transition, value }: Impulse): boolean {
  const { places, transitions } = model;
  const { binds = [] } = transitions[transition];
  const made = transitions.flatMap(({ bags }) => bags.flatMap((bag) => bag.made ?? []));
  /** By how much a variable grows with the time. NaN unless all firings that fill the field agree on that. */
  const paceOf = (index: number): number => {
    const { holds } = places[index];
    if (holds?.kind !== 'field') return holds ? NaN : Number(index === nowSlot(model));
    const record = places[binds[holds.token].place].queue?.record.name;
    const values = made.flatMap((each) =>
      places[each.place].queue?.record.name === record ? (each.values.at(holds.slot) ?? []) : [],
    );
    const isPassedOn = (each: Formula): boolean => {
      const read = each.kind === 'variable' ? places[each.index].holds : undefined;
      return read?.kind === 'field' && read.slot === holds.slot;
    };
    const fresh = values.filter((each) => !isPassedOn(each));
    return fresh.length > 0 && fresh.every((each) => each.kind === 'variable' && each.index === nowSlot(model))
      ? 1
      : NaN;
  };
  const isGiven = value.kind === 'call' && value.name === 'if' && constantOf(value.operands[2]) === 0;
  const terms = linearForm(isGiven ? value.operands[1] : value)?.terms ?? [];
  const paces = [...terms].map(([index, factor]) => factor * paceOf(index));
  return Math.abs(sumOf(paces)) > ROUNDING * sumBy(paces, Math.abs);
}
