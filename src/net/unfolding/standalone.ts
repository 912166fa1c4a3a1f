import { stamped, withoutMended } from '../caveats';
import { claimName } from '../edit/fresh';
import { bareNames, bodiesOf, describeElement, emptyNet, NAMED_LISTS, type Named } from '../elements';
import { InputError, located, unlessInvalid } from '../errors';
import { withPlainFunctions } from '../expansion/lowering';
import { MAX_EXPRESSION_LENGTH } from '../expression/parse';
import { printSyntax } from '../expression/print';
import { mapLeaves } from '../expression/resolve';
import type { Syntax, Tree } from '../expression/syntax';
import { quoteName } from '../expression/tokens';
import { number, reference } from '../expression/trees';
import { mapTransition } from '../fields';
import { remembered } from '../groups';
import { formatCount } from '../numbers';
import type { RecordType } from '../records/types';
import type { Scope } from '../scope';
import { fixedValue, type Expression, type Leaf, type MeasureExpression, type MeasureLeaf } from '../typed/expression';
import type { Arc, Commented, Id, Net, Parameter, Place, Source } from '../types';
import { drawnId, instanceId } from '../instances';
import type { Family } from './folding';
import { shapingParameters } from './shaping';
import { tooLarge } from './size';
import { termSyntax } from './term-syntax';
import { unfold } from './unfold';
import { WrittenRecords } from './written-records';

/**
 * The unfolded net as a document of its own, with its defines and aggregates written out, and a parameter for each entry
 * of a table. Records stay. It keeps its drawing if no node has colours. A parameter that shaped it, such as the size of a class, is
 * replaced by its value, since changing it would now give a net that is no unfolding.
 */
export function standalone(coloured: Net, { forOtherTools = false } = {}): Net {
  const unfolding = unfold(withoutMended(coloured));
  const { scope } = unfolding.net;
  const [placeNames, transitionNames] = [unfolding.folding.places, unfolding.folding.transitions].map((families) =>
    plainNames(families),
  );
  const taken = new Set(bareNames(coloured).map(({ name }) => name));
  const steps = scope.declarations.schedules.map(({ schedule, declarations }, at) => ({
    declarations,
    schedule: declarations.outer
      ? { ...schedule, id: `${schedule.id}-${at}`, name: claimName(schedule.name, taken), comment: undefined }
      : schedule,
  }));
  const shaping = shapingParameters(scope, unfolding.folding.kept !== undefined);
  const declared = coloured.parameters.flatMap((each) => (shaping.has(each.name) ? [] : scalarsOf(each, scope)));
  const symbolic = new Set(declared.map(({ name }) => name));
  const [plainPlaces, plainMeasures] = [[...unfolding.places()], unfolding.measures()];
  const recordIn = (place: number): RecordType => plainPlaces[place].queue?.record as RecordType;
  const bare = [...declared, ...plainMeasures, ...steps.map(({ schedule }) => schedule)].map(({ name }) => name);
  // A sum runs over a place only if nothing else has its name.
  const records = new WrittenRecords(new Set([...bare, ...placeNames]), (tree) =>
    withPlainFunctions(syntaxOf(tree), forOtherTools),
  );
  const syntaxOf = (tree: Tree<Leaf | MeasureLeaf>): Syntax =>
    mapLeaves(tree, (leaf: Leaf | MeasureLeaf): Syntax => {
      switch (leaf.kind) {
        case 'parameter':
        case 'colour':
          return 'name' in leaf && symbolic.has(leaf.name)
            ? reference('name', leaf.name)
            : number(fixedValue(leaf) ?? NaN);
        case 'measure':
          return reference('name', leaf.name);
        case 'now':
          return reference('name', 'now');
        case 'schedule':
          return reference('name', steps[leaf.schedule].schedule.name);
        case 'delay':
          return reference('name', 'x');
        case 'tokens':
          return reference('place', placeNames[leaf.place]);
        case 'data':
          return records.formula(leaf.formula);
        case 'total':
          return records.total(leaf, placeNames[leaf.place], recordIn(leaf.place));
        case 'mistake':
          throw new InputError(leaf.reason);
        case 'term':
        case 'integral':
        case 'reach':
        case 'firings':
          return termSyntax(leaf, syntaxOf, transitionNames);
      }
    });
  const printed = new WeakMap<object, Source>();
  const print = (tree: Expression | MeasureExpression): Source =>
    remembered(printed, tree, () =>
      tree.kind === 'number' && tree.value === Infinity
        ? 'inf'
        : textOf(withPlainFunctions(syntaxOf(tree), forOtherTools)),
    );
  const { name, description, caveats } = coloured;
  const parameters = declared.map((each) => ({ ...each, value: print(scope.fixed(each.value)) }));
  for (const { takes, place } of unfolding.net.transitions.flatMap(({ arcs }) => arcs))
    if (takes) records.takes(takes, recordIn(unfolding.folding.places[place].first));
  const measures = plainMeasures.map((each, at) => ({
    ...each,
    id: drawnId(each.id) === each.id ? each.id : `${drawnId(each.id)}-${at}`,
    expression: located(
      () => print(each.expression),
      ({ message }) => new InputError({ element: each.id, where: describeElement(coloured, each.id), message }),
    ),
  }));
  const schedules = steps.map(({ schedule: { every, ...schedule }, declarations }) => {
    const fixedText = (source: Source): Source => print(declarations.fixed(declarations.expander.parse(source)));
    return {
      ...schedule,
      steps: schedule.steps.map(({ from, value }) => ({ from: fixedText(from), value: fixedText(value) })),
      ...(every !== undefined && { every: fixedText(every) }),
    };
  });
  let prefix = 'u';
  while ([...parameters, ...schedules, ...measures].some(({ id }) => id.startsWith(prefix))) prefix += 'u';
  const { folding } = unfolding;
  const isFlat = !coloured.instances && coloured.places.every(({ row }) => row === undefined);
  const isDrawn =
    isFlat && [...folding.places, ...folding.transitions].every(({ positions }) => positions.length === 0);
  const idOf = (own: Id, kind: string, at: number): Id => (isDrawn ? own : `${prefix}${kind}${at}`);
  const places = plainPlaces.map(({ id, tokens, capacity, queue, ...rest }, at) => {
    const place: Place = {
      id: idOf(id, 'p', at),
      name: placeNames[at],
      ...(queue ? records.place(queue) : { tokens: print(tokens) }),
    };
    return Object.assign(place, capacity && { capacity: print(capacity) }, once(id, rest), { name: place.name });
  });
  const arcs: Arc[] = [];
  const transitions = Array.from(
    unfolding.transitions(),
    ({ id: instance, arcs: own, restarted = [], ...rest }, at) => {
      const id = idOf(instance, 't', at);
      for (const { id: drawn, kind, place, weight, bag, takes, made } of own) {
        // Of the places in a row, the binding chooses one.
        if ((takes && fixedValue(weight) === 0) || made?.length === 0) continue;
        const text = takes ? records.takes(takes, recordIn(place)) : made && records.made(made, recordIn(place));
        const arc = { id: idOf(drawn, 'a', arcs.length), kind, place: places[place].id, transition: id };
        arcs.push(Object.assign(arc, { weight: text ?? print(weight) }, bag ? { bag } : undefined));
      }
      const restarts = restarted.map((t) => quoteName(transitionNames[t])).join(' + ');
      return mapTransition(
        Object.assign({ id }, once(instance, rest), { name: transitionNames[at] }, restarts !== '' && { restarts }),
        print,
      );
    },
  );
  const comments = commentsLeft(coloured, [...parameters, ...schedules, ...places, ...transitions, ...measures]);
  const withIds = <Item>(items: Item[], kind: string): (Item & { id: Id })[] =>
    items.map((each, at) => ({ id: `${prefix}${kind}${at}`, ...each }));
  const kept = {
    description,
    ...(records.declarations.length > 0 && { colours: withIds(records.declarations, 'c') }),
    ...(records.defines.length > 0 && { defines: withIds(records.defines, 'd') }),
    ...(schedules.length > 0 && { schedules }),
    ...(caveats && { caveats }),
    ...(comments && { comments }),
    ...(isDrawn && { pages: coloured.pages }),
  };
  return stamped({
    ...emptyNet(unfolding.net.coloured || !isFlat ? `${name}, unfolded` : name),
    ...kept,
    parameters,
    places,
    transitions,
    arcs,
    measures,
  });
}

/** Of the unfolded nodes. One in an instance or a row gets a name that any tool takes: `web_2_up` for `web[2].up`. */
function plainNames(families: Family[]): string[] {
  const taken = new Set(families.flatMap(({ id, names }) => (drawnId(id) === id ? names : [])));
  const plain = (path: string): string => {
    let name = path
      .replace(/\[-/g, '[m')
      .replace(/\]\.|[.[]/g, '_')
      .replace(/[\]"]/g, '');
    // A number at the end would read as another index.
    while (taken.has(name)) name += '_';
    taken.add(name);
    return name;
  };
  return families.flatMap(({ id, names }) => (drawnId(id) === id ? names : names.map(plain)));
}

/** The parameter, or one for each entry of a table, under the name by which that is set. */
function scalarsOf(parameter: Parameter, { declarations }: Scope): Parameter[] {
  const table = declarations.expander.tableNamed(parameter.name);
  if (!table) return [parameter];
  return Array.from(table.entries.values(), ({ name, written }, at) => ({
    id: `${parameter.id}-${at}`,
    name,
    value: parameter.value.slice(written.start, written.end),
  }));
}

function textOf(syntax: Syntax): Source {
  const text = unlessInvalid(() => printSyntax(syntax));
  if (text !== undefined) return text;
  throw tooLarge(`an unfolded expression would pass ${formatCount(MAX_EXPRESSION_LENGTH)} characters`);
}

/** A comment stays with the first instance of its element. */
function once<Rest extends Commented>(instance: Id, rest: Rest): Rest {
  if (![drawnId(instance), instanceId(drawnId(instance), 0)].includes(instance)) delete rest.comment;
  return rest;
}

/** The net's own comments. Those of statements that unfolding does away with go to its end, each after its name. */
function commentsLeft(coloured: Net, unfolded: Commented[]): Net['comments'] {
  const { experiments = [], comments } = coloured;
  const elements = bodiesOf(coloured).flatMap((level) =>
    NAMED_LISTS.flatMap((list): (Named & Commented)[] => level[list] ?? []),
  );
  const kept = new Set(unfolded.map(({ comment }) => comment));
  const lines = [...elements, ...experiments].flatMap(({ name, comment }) =>
    comment && !kept.has(comment) ? `${name}: ${[comment.above, comment.end].filter(Boolean).join('\n')}` : [],
  );
  if (lines.length === 0) return comments;
  const tail = comments && 'tail' in comments ? comments.tail : undefined;
  return { ...comments, tail: { above: [...lines, tail?.above].filter(Boolean).join('\n') } };
}
