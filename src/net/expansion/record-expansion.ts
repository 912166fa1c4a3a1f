import { byName } from '../elements';
import type { Span } from '../errors';
import { constant } from '../expression/formula';
import type { AggregateSyntax, FieldSyntax, Reference, Syntax } from '../expression/syntax';
import { isTruthValued, joined, not, number, operandsOf, operation } from '../expression/trees';
import { mistake, quoteName } from '../expression/tokens';
import { fitted, type Fitting } from '../records/fit';
import type { FieldType, RecordType } from '../records/types';
import {
  defaultValues,
  describeType,
  fieldNamed,
  FIRST_MEMBER,
  isRecord,
  recordValue,
  scalar,
  tokenValue,
  unnamedFields,
  valueOfField,
  type RecordValue,
} from '../records/values';
import type { Budget, Sized } from './budget';
import { drawn } from './draws';
import { moved, type Frame, type Names } from './names';

/** The expansion that this is a part of. */
interface Whole extends Fitting {
  budget: Budget;
  namesIn: (frame: Frame) => Names;
  /** A colour keeps its class. */
  expand: (syntax: Syntax, frame: Frame) => Syntax;
  density: (syntax: Syntax, frame: Frame) => Syntax;
}

/** Writes out records, their fields, draws, and what ranges over the tokens of a place. */
export class RecordExpansion {
  private members = 0;

  constructor(private readonly whole: Whole) {}

  /** The frame for what is said of the firings of these transitions. */
  beside(transitions: Syntax | undefined, frame: Frame): Frame {
    const inner = (transitions ? operandsOf(transitions, '+') : []).filter(
      (each) => each.kind === 'transition' && each.path,
    );
    if (inner.length === 0) return frame;
    return {
      ...frame,
      firing: [...inner.map((each) => this.levelOf(each as Reference, frame).records), ...(frame.firing ?? [])],
    };
  }

  /** `j with size: 2` and `j.size`, whose first name may be anything. Undefined for any other form. */
  derived(use: Reference, frame: Frame): Syntax | undefined {
    const { changes, path, name, start, end, arguments: passed, fields } = use;
    if (changes) {
      const base = this.recordAt({ kind: 'name', name, start, end, path, arguments: passed, fields }, frame);
      return this.changed(base, changes, frame);
    }
    if (!path) return undefined;
    const [head, ...steps] = [...path, use];
    const stray = [...path, use].find((step) => step.indices ?? step.arguments ?? step.given);
    if (stray) throw mistake('a point goes between a record and its field, as in j.size', moved(stray, frame));
    let [value, holder]: [Syntax, Reference] = [this.recordAt(head, frame), head];
    let type: FieldType = (value as RecordValue).record.type;
    for (const step of steps) {
      const field = fieldNamed(type, step.name, moved(step, frame), quoteName(holder.name));
      value = valueOfField(value as RecordValue, field, moved({ start: head.start, end: step.end }, frame));
      [type, holder] = [field.type, step];
    }
    return value;
  }

  /** A name that is not bound and no define. Undefined if it has nothing to do with records. */
  named(use: Reference, frame: Frame): Syntax | undefined {
    const [{ budget }, names] = [this.whole, this.whole.namesIn(frame)];
    const { records } = names;
    const { name, arguments: passed, fields = [] } = use;
    if (use.indices) return undefined;
    if (passed && records.has(name)) {
      const type = records.record(name, use);
      if (passed.length > 0) throw unnamedFields(use);
      budget.spend(type.slots.length);
      return this.changed(recordValue(name, { type, values: defaultValues(type, use) }, use), fields, frame);
    }
    if (use.fields) throw mistake(`there is no record named ${quoteName(name)}`, use);
    if (passed)
      return name.toLowerCase() === 'draw' && !isDeclared(names, name)
        ? drawn(use, (part, isDensity) => (isDensity ? this.whole.density : this.whole.expand)(part, frame))
        : undefined;
    const variable = (frame.firing?.find((each) => each.isVariable(name)) ?? records).variable(name, use);
    if (variable) return tokenValue(name, variable.type, variable.token, use);
    if (records.has(name)) throw mistake(`${quoteName(name)} is a record; make one with ${quoteName(name)}(…)`, use);
    const word = name.toLowerCase();
    if (!['true', 'false', 'serial'].includes(word) || isDeclared(names, name) || byName(names.net.measures).has(name))
      return undefined;
    if (word === 'serial') return scalar(name, { kind: 'serial' }, { kind: 'int' }, use);
    return scalar(name, constant(Number(word === 'true')), { kind: 'bool' }, use);
  }

  /** `#queue[kind = gold]`. Undefined unless the place holds records and has conditions. */
  counted(place: Reference, frame: Frame): Syntax | undefined {
    const { tuple, bindings, whole } = place;
    // The first brackets of a row are its index.
    const isIndex = (): boolean => !place.indices && this.levelOf(place, frame).members.isRow(place.name);
    const type = (bindings ?? tuple) && this.heldIn(place, frame);
    if (!type || (!bindings && isIndex())) {
      if (!bindings) return undefined;
      throw mistake('only the tokens of a place of records are counted by a condition', moved(whole ?? place, frame));
    }
    const conditions =
      bindings ??
      (tuple ?? []).map(([{ colour, ...at }, ...more]) => {
        if (colour !== 'all' && more.length === 0) return colour;
        throw mistake('write a condition on the fields here, such as size > 1', moved(at, frame));
      });
    const at = moved(whole ?? place, frame);
    return this.total(place, type, at, frame, (member) => {
      const inside = this.withFields(member, frame);
      const tests = conditions.map((each) => this.whole.expand(each, inside));
      const stray = tests.find((test) => test.kind === 'name' && !test.within && this.whole.palette.owns(test));
      if (stray) throw mistake('write a condition on the fields here, as in #queue[kind = gold]', at);
      return asTest(joined(tests, 'and', 1));
    });
  }

  /** `sum(t in queue: t.size)` and the like. Undefined unless it runs over a place of records. */
  aggregate(syntax: AggregateSyntax, frame: Frame): Syntax | undefined {
    const { name, variable, domain, body } = syntax;
    if (domain.kind === 'range' || (!domain.path && this.whole.namesIn(frame).palette.setNamed(domain.name)))
      return undefined;
    const type = this.heldIn(domain, frame);
    if (!type) {
      if (!domain.path && !byName(this.whole.namesIn(frame).net.places).has(domain.name)) return undefined;
      throw mistake(
        `${quoteName(domain.name)} is no place of records, so its tokens have no fields`,
        moved(domain, frame),
      );
    }
    const total = this.total(domain, type, moved(syntax, frame), frame, (member) => {
      const value = this.whole.expand(body, {
        ...frame,
        bound: new Map(frame.bound).set(variable, sized({ ...member, name: variable })),
      });
      return name === 'sum' ? value : name === 'all' ? not(value) : asTest(value);
    });
    return name === 'sum' || name === 'count' ? total : operation(total, name === 'all' ? '=' : '>', number(0));
  }

  /** The key by which a queue is ordered. Its token is `FIRST_MEMBER`. */
  key(syntax: Syntax, type: RecordType, at: Span, frame: Frame): Syntax {
    return this.whole.expand(syntax, this.withFields(this.member(type, at), frame));
  }

  /** An argument of a define, which must be of this record. */
  argument(given: Sized, type: RecordType, use: Reference): Sized {
    if (isRecord(given.syntax) && given.syntax.record.type === type) return given;
    throw mistake(`${quoteName(use.name)} takes ${describeType(type)}`, use);
  }

  private member(type: RecordType, at: Span): RecordValue {
    this.whole.budget.spend(type.slots.length);
    return tokenValue(type.name, type, FIRST_MEMBER - this.members++, at);
  }

  private withFields(member: RecordValue, frame: Frame): Frame {
    const bound = new Map(frame.bound);
    for (const field of member.record.type.fields) bound.set(field.name, sized(valueOfField(member, field, member)));
    return { ...frame, bound, around: frame };
  }

  private total(
    place: Reference,
    type: RecordType,
    at: Span,
    frame: Frame,
    body: (member: RecordValue) => Syntax,
  ): Syntax {
    const bare = { ...place, kind: 'place', tuple: undefined, bindings: undefined } as const;
    const [places, token] = [this.whole.expand(bare, frame), FIRST_MEMBER - this.members];
    const total = {
      kind: 'aggregate',
      name: 'sum',
      variable: '',
      token,
      body: body(this.member(type, at)),
      start: at.start,
      end: at.end,
    } as const;
    // Where the index of a row is not fixed, there is a place for each value of it.
    const over = (node: Syntax): Syntax => {
      if (node.kind === 'place') return { ...total, domain: node };
      return node.kind === 'call'
        ? { ...node, operands: node.operands.map((each, k) => (k < 2 ? each : over(each))) }
        : node.kind === 'infix'
          ? { ...node, operands: node.operands.map(over) }
          : node;
    };
    return over(places);
  }

  /** The declarations of the instance that a path leads to, or of one like it. */
  private levelOf({ path = [] }: Reference, frame: Frame): Names {
    return path.reduce((names, step) => {
      const { domain, at } = names.members.instance(moved(step, frame));
      return at(domain?.intervals.at(0)?.[0]).expander;
    }, this.whole.namesIn(frame));
  }

  private heldIn(place: Reference, frame: Frame): RecordType | undefined {
    const { net, records } = this.levelOf(place, frame);
    return records.heldBy(byName(net.places).get(place.name)?.domain, moved(place, frame));
  }

  private recordAt(use: Reference, frame: Frame): RecordValue {
    const value = this.whole.expand(use, frame);
    if (isRecord(value)) return value;
    const name = quoteName(use.name);
    const isKnown =
      value.kind !== 'name' || value.known !== undefined || isDeclared(this.whole.namesIn(frame), use.name);
    throw mistake(
      isKnown ? `${name} is no record, and has no fields` : `there is no variable named ${name}`,
      moved(use, frame),
    );
  }

  private changed(base: RecordValue, fields: FieldSyntax[], frame: Frame): RecordValue {
    const { slots } = base.record.type;
    const [values, given] = [[...base.record.values], new Set<number>()];
    for (const { path, value: written, ...span } of fields) {
      let [type, first, holder]: [FieldType, number, string] = [base.record.type, 0, ''];
      for (const step of path) {
        const field = fieldNamed(type, step.name, moved(step, frame), holder);
        [type, first, holder] = [field.type, first + field.first, quoteName(step.name)];
      }
      const [value, at] = [this.whole.expand(written, frame), moved(span, frame)];
      if (type.kind === 'record' && !(isRecord(value) && value.record.type === type))
        throw mistake(`the field ${holder} takes ${describeType(type)}, such as ${quoteName(type.name)}(…)`, at);
      const parts =
        type.kind === 'record'
          ? (value as RecordValue).record.values
          : [fitted(value, written, slots[first], at, this.whole)];
      parts.forEach((part, k) => {
        if (given.has(first + k))
          throw mistake(`the field ${slots[first + k].name} is given twice`, moved(path[0], frame));
        given.add(first + k);
        values[first + k] = part;
      });
    }
    return { ...base, record: { ...base.record, values } };
  }
}

function isDeclared(names: Names, name: string): boolean {
  return names.declares(name) || !!names.outer?.declares(name);
}

function sized(syntax: Syntax): Sized {
  return { syntax, size: 0, depth: 0 };
}

function asTest(value: Syntax): Syntax {
  return isTruthValued(value) ? value : operation(value, '!=', number(0));
}
