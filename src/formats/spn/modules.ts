import type { Token } from '../../net/expression/tokens';
import type { Instance } from '../../net/types';
import type { NetBuilder, Origin } from '../builder';
import type { Line, Located } from './line';

interface BindingSyntax {
  port: string;
  origin: Origin;
  place: Token;
  index?: Located;
}

/** Reads the brackets after the name of a module, if it has them. */
export function readModuleParameters(line: Line, body: NetBuilder): void {
  inBrackets(line, () => {
    const { origin } = line;
    const name = line.name('the name of a parameter').text;
    const value = line.take('=') ? line.expression(',', ')') : undefined;
    const { id } = body.parameter({ name, value: value?.source ?? '' }, origin);
    if (value) body.fieldAt(id, 'value', value.origin);
  });
}

/** Reads what follows the word `instance`. The places of its bindings may not have been read yet. */
export function readInstance(line: Line, builder: NetBuilder): { instance: Instance; bindings: BindingSyntax[] } {
  const { origin } = line;
  const [name, row] = [line.name('the name of the instance').text, line.index()];
  line.expect('=', '"=" and a module, as in instance db = Server()');
  const at = line.origin;
  const module = line.name('the name of a module').text;
  const instance = builder.instance({ name, ...(row && { row: row.source }), module, arguments: [] }, origin);
  builder.fieldAt(instance.id, 'module', at);
  if (row) builder.fieldAt(instance.id, 'row', row.origin);
  inBrackets(line, () => {
    const parameter = line.name('a parameter and its value, as in mttf = 500').text;
    line.expect('=', '"=", since each value goes by the name of its parameter, as in mttf = 500');
    const value = line.expression(',', ')');
    builder.fieldAt(instance.id, `argument.${instance.arguments.length}`, value.origin);
    instance.arguments.push({ name: parameter, value: value.source });
  });
  const bindings: BindingSyntax[] = [];
  while (line.nextClause()) {
    const port = { origin: line.origin, port: line.name('a port and its place, as in crew = crews').text };
    line.expect('=', '"=" and the place that the port stands for');
    bindings.push({ ...port, ...line.place() });
  }
  return { instance, bindings };
}

function inBrackets(line: Line, read: () => void): void {
  if (!line.take('(') || line.take(')')) return;
  line.list(read);
  line.expect(')', '"," or ")"');
}
