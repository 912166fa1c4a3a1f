import type { Id } from './types';

// No saved id has any of these.
const MARK = '/';
const STEP = ':';
const INDEX = '@';

/** One instance of a module: the statement that makes it and, in a row, its index there. */
export interface PathStep {
  instance: Id;
  index?: number;
}

/** Where a place or a transition of the flat net comes from. */
export interface Origin {
  /** The instances around it, from the outermost. */
  path: PathStep[];
  /** As it is drawn: in the module of the last instance, or else in the net. */
  element: Id;
  /** In a row. */
  index?: number;
}

/** The id of one colour of a place, or one binding of a transition, in a model. */
export function instanceId(element: Id, instance: number): Id {
  return `${element}${MARK}${instance}`;
}

/** The place or transition of the flat net that an id of a model stands for. */
export function nodeId(id: Id): Id {
  return id.split(MARK)[0];
}

/** The element of the document that an id of a model stands for. */
export function drawnId(id: Id): Id {
  return id.slice(id.lastIndexOf(STEP) + 1).split(/[/@]/)[0];
}

/** The id in the flat net, which a colour or a binding may follow. */
export function flatId({ path, element, index }: Origin): Id {
  const steps = [...path, { instance: element, index }];
  return steps.map((step) => step.instance + (step.index === undefined ? '' : INDEX + String(step.index))).join(STEP);
}

export function originOf(id: Id): Origin {
  const path = id
    .split(MARK)[0]
    .split(STEP)
    .map((step): PathStep => {
      const [instance, ...index] = step.split(INDEX);
      return { instance, ...(index.length > 0 && { index: Number(index[0]) }) };
    });
  const { instance: element, ...index } = path[path.length - 1];
  return { path: path.slice(0, -1), element, ...index };
}
