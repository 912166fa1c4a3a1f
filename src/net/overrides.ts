import { InputError } from './errors';
import { quoteName } from './expression/tokens';
import type { Net, Source } from './types';

/** The net with other values for some of its parameters. */
export function withParameters(net: Net, values: Record<string, Source | number>): Net {
  const given = new Map(Object.entries(values));
  const names = net.parameters.map(({ name }) => name);
  for (const name of given.keys()) {
    if (names.includes(name)) continue;
    const known = names.length > 0 ? `it has ${names.map(quoteName).join(', ')}` : 'it has none';
    throw new InputError(`the net has no parameter named ${quoteName(name)}; ${known}`);
  }
  const parameters = net.parameters.map((each) => ({ ...each, value: String(given.get(each.name) ?? each.value) }));
  return { ...net, parameters };
}

/** The net with these measures in place of its own. */
export function withMeasures(net: Net, measures: Record<string, Source>): Net {
  const list = Object.entries(measures).map(([name, expression], at) => ({ id: `asked-${at}`, name, expression }));
  return { ...net, measures: list };
}
