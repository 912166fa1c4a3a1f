import { transitionVariables } from '../../../net/colours/references';
import { freeName } from '../../../net/edit/definitions';
import { recordAt } from '../../../net/edit/record-arcs';
import { asOperand } from '../../../net/edit/timing';
import { findElement, type Element } from '../../../net/elements';
import { InputError, unlessInvalid } from '../../../net/errors';
import { evaluate } from '../../../net/expression/formula';
import { leavesOf } from '../../../net/expression/resolve';
import { quoteName } from '../../../net/expression/tokens';
import { parseNumber } from '../../../net/numbers';
import { formulaOf, readsColours } from '../../../net/typed/expression';
import type { Net, Place, Source } from '../../../net/types';
import { scopeOf } from '../../expression/check';
import type { Answers, Blank, NumberBlank, Picked, PickKind } from './answers';
import { TokenPhrases } from './token-phrases';

type Pickable = Extract<Element, { kind: PickKind }>;

/** Those that the net still has. One that was deleted is back after an undo. */
export function pickedIn(net: Net, { fillings }: Answers, blank: Blank): (Picked & Pickable)[] {
  return fillings[blank].picked.flatMap((each) => {
    const element = findElement(net, each.id) as Pickable | undefined;
    return element ? { ...each, ...element } : [];
  });
}

export function hasColours(net: Net, { kind, value }: Pickable): boolean {
  if (kind === 'place') return value.domain !== undefined;
  return kind === 'transition' && (transitionVariables(net).get(value.id) ?? []).length > 0;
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

  picked(blank: Blank): (Picked & Pickable)[] {
    return pickedIn(this.net, this.answers, blank);
  }

  /** Of the places or transitions of a question about tokens with data, which has only one of these blanks. */
  get tokens(): TokenPhrases {
    const nodes = [...this.picked('places'), ...this.picked('transitions')].map(({ value }) => value);
    return new TokenPhrases(this.net, nodes, this.answers.token);
  }

  /** Such as `#queue[red]`, `serve[x = 1]` or `ok`. */
  names(blank: Blank): Source[] {
    return this.picked(blank).map((each) => {
      const colours = hasColours(this.net, each) && each.colours.trim().replace(/^[<[](.*)[>\]]$/, '$1');
      return `${each.kind === 'place' ? '#' : ''}${quoteName(each.value.name)}${colours ? `[${colours}]` : ''}`;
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
    if (this.picked(blank)[0].kind === 'define') return `${holds ? '' : 'NOT '}${this.sum(blank)}`;
    const test = `${holds ? relation : OPPOSITES[relation]} ${asOperand(count)}`;
    const subjects = of === 'total' ? [this.sum(blank)] : this.names(blank);
    return subjects.map((each) => `${each} ${USUAL[test] ?? test}`).join((of === 'each') === holds ? ' AND ' : ' OR ');
  }

  /** As the user has said, or else so that the system starts up. Undefined where that cannot be told. */
  get sense(): Answers['sense'] {
    if (this.answers.sense ?? this.picked('system').length === 0) return this.answers.sense;
    return unlessInvalid(() => {
      const scope = scopeOf(this.net);
      const condition = scope.condition(this.holds('system'));
      if (leavesOf(condition).some(readsColours)) return undefined;
      const holds = evaluate(
        formulaOf(condition),
        this.net.places.map((place) => scope.initialTokens(place)),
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
    const tests = this.picked('places').map(({ value }, at) => {
      const { name, capacity, domain } = value as Place;
      if (capacity === undefined) throw new InputError(`${quoteName(name)} has no capacity, so it is never full`);
      const [tokens, test] = [this.names('places')[at], `= ${asOperand(capacity)}`];
      if (domain === undefined || recordAt(this.net, value.id)) return `#${quoteName(name)} ${test}`;
      const tuple = tokens.slice(`#${quoteName(name)}[`.length, -1);
      if (tuple === '') return this.forSomeColour(domain, (colours) => `${tokens}[${colours}] ${test}`);
      if (scope.initialTokens({ ...(value as Place), tokens: `<${tuple}>` }) === 1) return `${tokens} ${test}`;
      throw new InputError(`each colour of ${quoteName(name)} is full on its own, so name one, or none for any`);
    });
    return tests.join(' OR ');
  }

  private forSomeColour(domain: Source, test: (colours: Source) => Source): Source {
    const { palette } = scopeOf(this.net);
    const classes = palette.domain(domain);
    const names = classes.map((_, at) => {
      let name = `c${classes.length > 1 ? at + 1 : ''}`;
      while (freeName(this.net, name) !== name || palette.isColourName(name)) name += '_';
      return name;
    });
    return classes.reduceRight(
      (inner, of, at) => `any(${names[at]} in ${quoteName(of.name)}: ${inner})`,
      test(names.join(', ')),
    );
  }
}
