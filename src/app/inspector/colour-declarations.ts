import { spellColour } from '../../net/colours/classes';
import { addColour } from '../../net/edit/colours';
import { freeName } from '../../net/edit/definitions';
import { freshId } from '../../net/edit/fresh';
import { quoteName } from '../../net/expression/tokens';
import type { ColourDeclaration, Net, Source } from '../../net/types';
import { scopeOf } from '../expression/check';
import { currentLevel, edit } from '../store/editor';
import { afterClosing, type Command } from '../ui/command';
import { FIRST_FIELD, focusInspector } from './state';

export const NEW_CLASS = '1..3';

export function latestClass({ colours }: Net): string | undefined {
  return colours?.findLast(({ kind }) => kind === 'class')?.name;
}

/** `names` are the usual ones. The definition is one that needs no mending. */
function adding(
  label: string,
  kind: ColourDeclaration['kind'],
  names: string,
  define: (net: Net, of: string) => Source,
): Command {
  return {
    label,
    group: 'Edit',
    available: () => kind === 'class' || latestClass(currentLevel()) !== undefined,
    run() {
      const [id, net] = [freshId(), currentLevel()];
      const name = names.split(' ').find((each) => freeName(net, each) === each) ?? names[0];
      edit(label, () => addColour(net, id, kind, name, define(net, latestClass(net) ?? '')), { select: [id] });
      afterClosing(() => focusInspector('properties', ...FIRST_FIELD));
    },
  };
}

function firstColourOf(net: Net, name: string): Source {
  const of = scopeOf(net).palette.setNamed(name)?.of;
  return `{${of ? spellColour(of, of.first) : 1}} of ${quoteName(name)}`;
}

export const ADD_COLOURS = [
  adding('Add a colour class', 'class', 'C D F G', () => NEW_CLASS),
  adding('Add a subclass', 'subclass', 'S', firstColourOf),
  adding('Add a variable', 'variable', 'x y z u v w', (_, of) => quoteName(of)),
];
