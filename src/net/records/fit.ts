import type { ColourClass } from '../colours/classes';
import type { Palette } from '../colours/palette';
import type { Span } from '../errors';
import { constantOf } from '../expression/formula';
import type { Syntax } from '../expression/syntax';
import { mistake, quoteName } from '../expression/tokens';
import { isTruthValued } from '../expression/trees';
import type { DistributionName } from '../types';
import { checkSlot, type Slot } from './types';
import { describeType, isData, isRecord, scalar } from './values';

export interface Fitting {
  palette: Palette;
  /** Undefined unless it is made of numbers, parameters and colours. */
  valueOf: (syntax: Syntax) => number | undefined;
  isTime: (name: string) => boolean;
}

/** These may give whole numbers, or colours, alone. */
const DISCRETE: DistributionName[] = ['det', 'empirical'];

/**
 * A value that is written out, checked against its field's type as far as can be done before a run, and with its colours
 * taken from the field's class. `written` is the value as it stood in the text.
 */
export function fitted(value: Syntax, written: Syntax, slot: Slot, at: Span, names: Fitting): Syntax {
  const { type } = slot;
  const refuse = (found: string, hint = ''): never => {
    throw mistake(`the field ${slot.name} takes ${describeType(type)}, but this is ${found}${hint}`, at);
  };
  const hasNames = type.kind === 'colour' && type.set.of.names !== undefined;
  if (hasNames && branchesOf(written).some(isArithmetic)) refuse('a number');
  const fit = (branch: Syntax): Syntax => {
    if (branch.kind === 'call' && branch.name === 'if')
      return { ...branch, operands: [branch.operands[0], ...branch.operands.slice(1).map(fit)] };
    if (isRecord(branch)) return refuse(describeType(branch.record.type));
    const wanted = type.kind === 'colour' ? type.set.of : undefined;
    const of = classOf(branch, names.palette, wanted);
    if (of && of !== wanted && (of.names || wanted)) refuse(`a colour of ${quoteName(of.name)}`);
    const own = of && wanted && branch.kind === 'name' ? names.palette.colourIn(branch, wanted) : undefined;
    const fixed = own ? constantOf(own) : names.valueOf(branch);
    if (hasNames && !of && (isCondition(branch) || isData(branch)))
      refuse(isCondition(branch) ? 'a condition' : 'a number');
    if (type.kind === 'bool' && fixed === undefined && !isCondition(branch) && !isLookup(branch))
      refuse('a number', '; compare it with something');
    if (type.kind !== 'real' && hasFraction(branch, names))
      refuse('a real number', hasNames ? '' : '; use round, floor or ceil');
    // A branch that is undefined may never be taken.
    const fault = fixed !== undefined && (branch === value || !Number.isNaN(fixed)) && checkSlot(slot, fixed);
    if (fault) throw mistake(fault, at);
    return own?.kind === 'constant' ? scalar(slot.name, own, type, at) : branch;
  };
  return fit(value);
}

/** Of a colour or a variable. A name that several classes have is of the one that is wanted. */
function classOf(syntax: Syntax, palette: Palette, wanted?: ColourClass): ColourClass | undefined {
  if (syntax.kind !== 'name' || syntax.within || syntax.draw || !palette.owns(syntax)) return undefined;
  return palette.meaning(syntax, wanted).of;
}

function branchesOf(syntax: Syntax): Syntax[] {
  return syntax.kind === 'call' && syntax.name === 'if' ? syntax.operands.slice(1).flatMap(branchesOf) : [syntax];
}

function isArithmetic(syntax: Syntax): boolean {
  return syntax.kind !== 'name' && !isTruthValued(syntax);
}

function isCondition(syntax: Syntax): boolean {
  return isTruthValued(syntax) || (syntax.kind === 'name' && (!!syntax.within || syntax.known?.type?.kind === 'bool'));
}

function isLookup(syntax: Syntax): boolean {
  return (syntax.kind === 'call' && syntax.name === 'entry') || (syntax.kind === 'name' && syntax.draw !== undefined);
}

/** Whether it is a whole number only by chance. */
function hasFraction(syntax: Syntax, names: Fitting): boolean {
  const any = (parts: Syntax[]): boolean => parts.some((part) => hasFraction(part, names));
  switch (syntax.kind) {
    case 'name':
      if (syntax.draw) return !DISCRETE.includes(syntax.draw.distribution) || any(syntax.draw.arguments);
      return syntax.known ? isData(syntax) && syntax.known.type?.kind === 'real' : names.isTime(syntax.name);
    case 'negate':
      return any([syntax.operand]);
    case 'infix':
      return !isTruthValued(syntax) && any(syntax.operands);
    case 'call':
      if (syntax.name === 'if' || syntax.name === 'entry') return any(syntax.operands.slice(1));
      return !['floor', 'ceil', 'round'].includes(syntax.name) && any(syntax.operands);
    case 'aggregate':
      return any([syntax.body]);
    default:
      return false;
  }
}
