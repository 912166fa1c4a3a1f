import { transitionVariables } from '../../../net/colours/references';
import { freeName } from '../../../net/edit/definitions';
import { recordAt } from '../../../net/edit/record-arcs';
import { asOperand } from '../../../net/edit/timing';
import { InputError, unlessInvalid } from '../../../net/errors';
import { evaluate } from '../../../net/expression/formula';
import { leavesOf } from '../../../net/expression/resolve';
import { quoteName } from '../../../net/expression/tokens';
import { flatten } from '../../../net/modules/flatten';
import { isModular } from '../../../net/modules/site';
import { domainText, indexName } from '../../../net/modules/parse-row';
import { Scope } from '../../../net/scope';
import { parseNumber } from '../../../net/numbers';
import { formulaOf, readsColours } from '../../../net/typed/expression';
import type { Net, Place, Source } from '../../../net/types';
import { scopeOf } from '../../expression/check';
import { currentNet } from '../../store/editor';
import { problemsOf } from '../../store/problems';
import type { Answers, Blank, NumberBlank, Picked } from './answers';
import { reach, rowsOf, spell, type Reached } from './reach';
import { TokenPhrases } from './token-phrases';

/** Those that the net still has. One that was deleted is back after an undo. */
export function pickedIn(net: Net, { fillings }: Answers, blank: Blank): (Picked & Reached)[] {
  return fillings[blank].picked.flatMap((each) => {
    const element = reach(net, each.id);
    return element ? { ...each, ...element } : [];
  });
}

export function hasColours({ kind, value, level: net }: Reached): boolean {
  if (kind === 'place') return value.domain !== undefined;
  return kind === 'transition' && (transitionVariables(net).get(value.id) ?? []).length > 0;
}

/** Whether a condition compares it with a number: a place's tokens, or the members of a row for which a define holds. */
export function isCounted(picked: Picked & Reached): boolean {
  return picked.kind === 'place' || (picked.kind === 'define' && isTotal(picked));
}

function isTotal(picked: Picked & Reached): boolean {
  return rowsOf(picked).some((_, at) => !picked.members?.split(',').at(at)?.trim());
}

const OPPOSITES = { '>=': '<', '<=': '>', '=': '!=' };
/** Counts are whole, and these read better. */
const USUAL: Partial<Record<string, string>> = { '>= 1': '> 0', '< 1': '= 0', '<= 0': '= 0', '!= 0': '> 0' };

/** The answers as parts of an expression. A method throws an InputError if they will not do. */
export class Phrases {
  constructor(
    readonly net: Net,
    private readonly answers: Answers,
  ) {}

  picked(blank: Blank): (Picked & Reached)[] {
    return pickedIn(this.net, this.answers, blank);
  }

  /** Of the places or transitions of a question about tokens with data, which has only one of these blanks. */
  get tokens(): TokenPhrases {
    const nodes = [...this.picked('places'), ...this.picked('transitions')].map((each) => ({
      id: each.value.id,
      level: each.level,
      name: spell(each, each.members),
    }));
    return new TokenPhrases(this.net, nodes, this.answers.token);
  }

  /** Such as `#queue[red]`, `serve[x = 1]` or `ok`. */
  names(blank: Blank): Source[] {
    return this.picked(blank).map((each) => {
      const colours = hasColours(each) && each.colours.trim().replace(/^[<[](.*)[>\]]$/, '$1');
      return `${each.kind === 'place' ? '#' : ''}${spell(each, each.members)}${colours ? `[${colours}]` : ''}`;
    });
  }

  sum(blank: Blank): Source {
    return this.names(blank).join(' + ');
  }

  /** The sum of a term over the transitions. */
  each(letter: 'X' | 'N', blank: Blank, clause = ''): Source {
    return this.names(blank)
      .map((name) => `${letter}{${name}${clause}}`)
      .join(' + ');
  }

  isFiring(blank: Blank): boolean {
    return this.picked(blank).some(({ kind }) => kind === 'transition');
  }

  /** The blank as a condition or a goal, or its opposite. */
  holds(blank: Blank, holds = true): Source {
    if (this.isFiring(blank)) return `FIRES ${this.sum(blank)}`;
    const { of, relation, count } = this.answers.fillings[blank];
    const [first] = this.picked(blank);
    if (first.kind === 'define' && !isCounted(first)) return `${holds ? '' : 'NOT '}${this.sum(blank)}`;
    const test = `${holds ? relation : OPPOSITES[relation]} ${asOperand(count)}`;
    const subjects =
      first.kind === 'define' ? [this.countIn(first)] : of === 'total' ? [this.sum(blank)] : this.names(blank);
    return subjects.map((each) => `${each} ${USUAL[test] ?? test}`).join((of === 'each') === holds ? ' AND ' : ' OR ');
  }

  /** As the user has said, or else so that the system starts up. Undefined where that cannot be told. */
  get sense(): Answers['sense'] {
    if (this.answers.sense ?? this.picked('system').length === 0) return this.answers.sense;
    return unlessInvalid(() => {
      // A row with a mistake may have no end.
      if (isModular(this.net) && problemsOf(currentNet()).length > 0) return undefined;
      const scope = new Scope(this.net);
      const { places } = flatten(scope);
      const condition = scope.condition(this.holds('system'));
      if (leavesOf(condition).some(readsColours)) return undefined;
      const holds = evaluate(
        formulaOf(condition),
        places.map(({ drawn, read }) => read((own) => own.initialTokens(drawn))),
      );
      return Number.isNaN(holds) ? undefined : holds === 0 ? 'down' : 'up';
    });
  }

  get up(): Source {
    return this.system('up');
  }

  get down(): Source {
    return this.system('down');
  }

  private system(wanted: Answers['sense']): Source {
    const { sense } = this;
    if (!sense) throw new InputError('say whether the system is up or down then');
    return this.holds('system', sense === wanted);
  }

  number(blank: NumberBlank): Source {
    const text = this.answers.numbers[blank].trim();
    return Number.isNaN(parseNumber(text)) ? asOperand(text) : text;
  }

  /** The percentile as a probability, with the digits that were typed. */
  get level(): Source {
    const percent = parseNumber(this.answers.numbers.percent);
    if (Number.isNaN(percent)) return `${this.number('percent')} / 100`;
    if (percent <= 0 || percent >= 100) throw new InputError('a percentile lies between 0 and 100');
    return String(Number((percent / 100).toPrecision(14)));
  }

  /** That one of the places is full. A coloured place has its capacity for each colour. */
  get full(): Source {
    const scope = scopeOf(this.net);
    const tests = this.picked('places').map((each, at) => {
      const { value } = each;
      const { capacity, domain, row = '' } = value as Place;
      const name = spell(each, each.members);
      if (capacity === undefined) throw new InputError(`${name} has no capacity, so it is never full`);
      if (isTotal(each)) throw new InputError(`each member of ${name} is full on its own, so name one`);
      if ((each.within.length > 0 || indexName(row) !== undefined) && Number.isNaN(parseNumber(capacity)))
        throw new InputError(
          `the capacity of ${name} is written in names of its own; ask for the tokens that it holds`,
        );
      const [tokens, test] = [this.names('places')[at], `= ${asOperand(capacity)}`];
      if (domain === undefined || recordAt(each.level, value.id)) return `#${name} ${test}`;
      const tuple = tokens.slice(`#${name}[`.length, -1);
      if (tuple === '') return this.forSomeColour(domain, (colours) => `${tokens}[${colours}] ${test}`);
      if (scope.initialTokens({ ...(value as Place), tokens: `<${tuple}>` }) === 1) return `${tokens} ${test}`;
      throw new InputError(`each colour of ${name} is full on its own, so name one, or none for any`);
    });
    return tests.join(' OR ');
  }

  /** How many members of a row a define holds for. */
  private countIn(picked: Picked & Reached): Source {
    const [outermost] = picked.within;
    const [own, ...others] = (picked.members ?? '').split(',');
    // The size of a row further in is written in the names of its module.
    if (outermost.row === undefined || own.trim() || isTotal({ ...picked, members: ['1', ...others].join() }))
      throw new InputError('only the outermost row can be counted; name a member of the others');
    const index = this.freeIndex('i');
    return `count(${index} in ${domainText(outermost.row)}: ${spell(picked, [index, ...others].join())})`;
  }

  private freeIndex(wanted: string): string {
    let name = wanted;
    while (freeName(this.net, name) !== name || scopeOf(this.net).palette.isColourName(name)) name += '_';
    return name;
  }

  private forSomeColour(domain: Source, test: (colours: Source) => Source): Source {
    const { palette } = scopeOf(this.net);
    const classes = palette.domain(domain);
    const names = classes.map((_, at) => this.freeIndex(`c${classes.length > 1 ? at + 1 : ''}`));
    return classes.reduceRight(
      (inner, of, at) => `any(${names[at]} in ${quoteName(of.name)}: ${inner})`,
      test(names.join(', ')),
    );
  }
}
