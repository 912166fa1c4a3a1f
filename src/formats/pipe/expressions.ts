import { InputError } from '../../net/errors';
import { printSyntax } from '../../net/expression/print';
import type { Syntax } from '../../net/expression/syntax';
import { quoteName } from '../../net/expression/tokens';
import { number, readsMarking, reference } from '../../net/expression/trees';
import type { Place, Source } from '../../net/types';
import type { NetBuilder } from '../builder';
import { ours, parseForeign, type Language } from '../foreign/translate';
import { required } from '../pnml/labels';
import { attribute, type XmlElement } from '../xml/read';
import type { TokenClasses } from './classes';

/** From the corner that PIPE keeps to the centre of a node. */
export const TO_CENTRE = { x: 15, y: 15 };

/** PIPE's expressions and named rates. `places` are by their id in the file. */
export class PipeExpressions {
  private readonly definitions = new Map<string, Source>();
  /** Named rates that read the marking. They cannot be parameters, and are written out where they are used. */
  private readonly unused = new Set<string>();
  private readonly language: Language = {
    functions: {
      ...ours('ceil', 'floor', 'min', 'max', 'abs'),
      '#': (...[place, ...classes]) => {
        const { name } = this.place(place);
        return classes.length > 0 ? this.classes.tokensOf(name, printSyntax(classes[0])) : reference('place', name);
      },
      cap: (place) => number(Number(this.place(place).capacity ?? 0)),
    },
  };

  constructor(
    private readonly builder: NetBuilder,
    private readonly places: ReadonlyMap<string, Place>,
    private readonly classes: TokenClasses,
  ) {}

  read(text: string): Source {
    return printSyntax(this.parse(text));
  }

  parse(text: string): Syntax {
    // A place may have any text for a name, so one that is not a word gets an alias.
    const plain = text.replace(/((?:#|\bcap)\()([^(),]*)/g, (whole, opening: string, key: string) => {
      const place = /\W|^\d/.test(key) ? this.find(key.trim()) : undefined;
      return place ? `${opening}_${place.id}_` : whole;
    });
    return parseForeign(plain, this.language);
  }

  define(definition: XmlElement): void {
    const name = attribute(definition, 'name') ?? required(definition, 'id');
    const key = attribute(definition, 'id') ?? name;
    const syntax = this.parse(required(definition, 'expression'));
    if (readsMarking(syntax)) this.unused.add(key);
    else this.builder.parameter({ name, value: printSyntax(syntax) }, definition);
    this.definitions.set(key, readsMarking(syntax) ? printSyntax(syntax) : quoteName(name));
  }

  named(key: string): Source {
    const source = this.definitions.get(key);
    if (source === undefined) throw new InputError(`there is no definition named ${quoteName(key)}`);
    this.unused.delete(key);
    return source;
  }

  reportUnused(): void {
    for (const name of this.unused) {
      this.builder.warn('unused rates that read the marking were left out', quoteName(name), 'dropped');
    }
  }

  /** PIPE 5 means the id, and PIPE 4 the name. */
  private find(key: string): Place | undefined {
    return this.places.get(key) ?? this.builder.net.places.find(({ id, name }) => name === key || `_${id}_` === key);
  }

  private place(syntax: Syntax): Place {
    const key = syntax.kind === 'name' ? syntax.name : printSyntax(syntax);
    const place = this.find(key);
    if (!place) throw new InputError(`there is no place named ${quoteName(key)}`);
    return place;
  }
}
