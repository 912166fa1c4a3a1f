import { referencesOf } from '../colours/references';
import { byId, byName } from '../elements';
import { InputError } from '../errors';
import { quoteName } from '../expression/tokens';
import type { Module, Net, Place, PortBinding } from '../types';
import { listNames } from '../words';
import { bindingsOf } from './site';

/** Throws unless the module has the port, and the place is of its kind. `around` holds the instance. */
export function checkBinding(binding: PortBinding, module: Module, around: Net, isInModule: boolean): void {
  const fault = faultOf(binding, module, around, isInModule);
  if (fault) throw new InputError(fault);
}

function faultOf(binding: PortBinding, { name, body }: Module, around: Net, isInModule: boolean): string | undefined {
  const [port, place] = [byName(body.places).get(binding.port), byId(around.places).get(binding.place)];
  if (!port?.port) {
    const ports = body.places.flatMap((each) => (each.port ? each.name : []));
    const hint = port
      ? `declare it with "port" in place of "place"`
      : ports.length > 0
        ? `it has ${listNames(ports)}`
        : 'it has none';
    return `module ${quoteName(name)} has no port ${quoteName(binding.port)}; ${hint}`;
  }
  if (!place) return 'a binding must join an instance and a place';
  if (bindingsOf(around, binding.instance).find((each) => each.port === binding.port) !== binding)
    return 'this port is bound twice';
  const outside = quoteName(place.name);
  const [inner, outer] = [port, place].map(({ domain }) =>
    domain === undefined ? [] : referencesOf('domain', domain).map((each) => each.name),
  );
  if (String(inner) !== String(outer)) return `the port holds ${kindOf(port)}, and ${outside} holds ${kindOf(place)}`;
  const local = inner.find(
    (each) => byName(body.colours).has(each) || (isInModule && byName(around.colours).has(each)),
  );
  if (local !== undefined)
    return `${quoteName(local)} is declared inside a module, so it is another one on each side of the port; declare it in the net`;
  const isWholeRow = place.row !== undefined && binding.index === undefined;
  if (port.row !== undefined)
    return isWholeRow ? undefined : 'the port is a row, so it takes a whole row of places, without an index';
  return isWholeRow ? `${outside} is a row; say which of its places, as in ${outside}[…]` : undefined;
}

function kindOf({ domain }: Place): string {
  return domain === undefined ? 'plain tokens' : `tokens of ${domain.trim()}`;
}
