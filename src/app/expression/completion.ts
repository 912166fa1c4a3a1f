import { WRITTEN_FUNCTIONS } from '../../net/expression/operations';
import { AGGREGATES } from '../../net/expression/syntax';
import { quoteName } from '../../net/expression/tokens';
import type { FieldContext } from '../../net/fields';
import { isInfinite, readsOf, type Quantity } from '../../net/quantities';
import type { Net } from '../../net/types';
import { declared, openBrackets, singleColours, tupleParts } from './colour-completion';
import { instancesOf, resultsOf, suggestInModules } from './module-completion';
import { boundNames, constantsOf, definesOf, indexParts, namesOf, timesOf, tokensOf } from './names';
import {
  FIELD_VALUES,
  fieldsInReach,
  fieldTypes,
  isRecordToken,
  ORDERS,
  recordIn,
  recordOf,
  recordPlaces,
  slotsOf,
  tokenParts,
} from './record-completion';
import type { Suggestion, Suggestions } from './suggestion';
import { openTerm, TERMS, wantsTransition, WORDS } from './terms';

type Offer = Omit<Suggestions, 'typed'>;

const TOKEN = /"(?:[^"\\]|\\.)*"?|[\p{ID_Continue}.]+|[^]/gu;
const AFTER_OPERAND = /(?<!\b(?:and|or|not|if|until|in|ever|within|at|fires))(?<=[\p{ID_Continue}")}\]])\s+$/iu;
const AFTER_BINDER = /\b(?:sum|count|all|any)\s*\(\s*(?:"[^"]*"|\p{ID_Continue}+)\s+(in\s+)?$/iu;
const eager = true;

/** Splits the text before the caret into the name or number being typed, and what leads up to it. */
export function splitTyped(before: string): [lead: string, typed: string] {
  const last = before.match(TOKEN)?.at(-1) ?? '';
  // The end of a range, as in `1..N`, is a name of its own.
  const typed = last.startsWith('"') ? last : /^[\p{ID_Continue}.]/u.test(last) ? last.replace(/.*\.\./, '') : '';
  return [before.slice(0, before.length - typed.length), typed];
}

/** What may come next in an expression that holds this quantity. */
export function suggestInExpression(
  net: Net,
  quantity: Quantity,
  before: string,
  context: FieldContext = {},
): Suggestions | undefined {
  const dotted = net.modules && suggestInModules(net, before);
  if (dotted) return dotted;
  const [lead, typed] = splitTyped(before);
  if (/^[\d.]/.test(typed)) return undefined;
  const offer =
    inDeclaration(net, quantity, lead) ??
    inRecords(net, quantity, lead, context) ??
    inBrackets(net, quantity, lead, context) ??
    inValue(net, quantity, lead, context);
  return (
    offer && {
      typed,
      ...offer,
      options: [...new Map(offer.options.map((each) => [each.displayLabel ?? each.label, each])).values()],
    }
  );
}

function inValue(net: Net, quantity: Quantity, lead: string, context: FieldContext): Offer | undefined {
  const reads = readsOf(quantity);
  const hasTerms = reads === 'terms' || reads === 'anything';
  const term = hasTerms ? openTerm(lead) : undefined;
  const seesMarking = reads === 'marking' || reads === 'time' || reads === 'anything' || term !== undefined;
  if (/#\s*$/.test(lead))
    return seesMarking ? { options: [...namesOf(net.places, 'place'), ...instancesOf(net)], eager } : undefined;
  if (term && wantsTransition(term))
    return { options: [...namesOf(net.transitions, 'transition'), ...instancesOf(net)], eager };
  if (AFTER_OPERAND.test(lead)) {
    const words = ['AND', 'OR', ...(term ? TERMS[term.letter].words : [])];
    return { options: [...words, ...(declared(net, 'subclass').length > 0 ? ['in'] : [])].map(asWord) };
  }
  const isGoal = term && (term.letter === 'T' || /\b(ever|until)\b/i.test(term.text));
  // Inside P, E and Q, these are the outcome of one run.
  const letters = !hasTerms ? '' : !term ? Object.keys(TERMS).join('') : 'PEQ'.includes(term.letter) ? 'ANT' : '';
  const options = [
    ...boundNames(lead, context),
    // In a measure the fields are written before the AT that gives them their meaning.
    ...fieldsInReach(net, lead, seesMarking),
    ...constantsOf(net),
    ...(reads === 'x' ? [{ label: 'x', detail: 'the delay' }] : []),
    ...definesOf(net),
    ...(seesMarking || hasTerms ? instancesOf(net) : []),
    ...(quantity === 'parameter' ? resultsOf(net) : []),
    ...(seesMarking || reads === 'binding' ? singleColours(net, seesVariables(quantity, lead)) : []),
    ...(reads === 'terms' && !term ? namesOf(net.measures, 'measure') : []),
    ...TERM_SUGGESTIONS.filter(({ label }) => letters.includes(label[0])),
    ...(term?.letter === 'P' && term.text.trim() === '' ? [asWord('EVER')] : []),
    ...(isGoal ? [asWord('FIRES')] : []),
    ...(seesMarking ? tokensOf(net) : []),
    ...(seesMarking || hasTerms ? timesOf(net, hasTerms || reads === 'time') : []),
    ...(isInfinite(quantity, 'inf') ? [{ label: 'inf', detail: 'no limit' }] : []),
    ...FUNCTION_SUGGESTIONS,
  ];
  return { options };
}

/** Undefined where the field holds a value. */
function inDeclaration(net: Net, quantity: Quantity, lead: string): Offer | undefined {
  const sets = declared(net, 'class', 'subclass');
  if (quantity === 'domain') return { options: declared(net, 'class', 'record'), eager };
  if (quantity === 'variable') return { options: [...sets, ...declared(net, 'record')], eager };
  if (quantity === 'record') return /:\s*$/.test(lead) ? { options: fieldTypes(net), eager } : { options: [] };
  if (quantity === 'index' || quantity === 'row')
    return lead.endsWith('..') ? { options: constantsOf(net) } : { options: [...sets, ...constantsOf(net)] };
  if (quantity === 'signature') return /:\s*$/.test(lead) ? { options: sets, eager } : { options: [] };
  if (quantity === 'table') return { options: [...singleColours(net, false), ...constantsOf(net)] };
  if (quantity === 'restarts') {
    if (openBrackets(lead, false).length > 0) return { options: [...singleColours(net, true), ...sets] };
    return {
      options: namesOf(
        net.transitions.filter(({ timing }) => timing.kind === 'general'),
        'transition',
      ),
      eager,
    };
  }
  if (quantity === 'class')
    return {
      options: [...(lead.trim() ? [] : [{ label: 'ordered' }]), ...(lead.includes('{') ? [] : constantsOf(net))],
    };
  if (quantity !== 'subclass') return undefined;
  if (/\bof\s+$/i.test(lead)) return { options: declared(net, 'class'), eager };
  return { options: [{ label: 'of' }, ...singleColours(net, false), ...constantsOf(net)] };
}

/** In a token with data, an order, or a condition on a place's or a transition's tokens. Undefined elsewhere. */
function inRecords(net: Net, quantity: Quantity, lead: string, context: FieldContext): Offer | undefined {
  const { domain } = context;
  const withValues = (own: Suggestion[], reads: Quantity, tail: string): Offer | undefined => {
    const offer = inBrackets(net, reads, tail, {}) ?? inValue(net, reads, tail, {});
    const isOperand = !offer?.eager && !AFTER_OPERAND.test(tail);
    return isOperand ? { options: [...own, ...singleColours(net, false), ...(offer?.options ?? [])] } : offer;
  };
  if (quantity === 'order')
    return lead.trim() === ''
      ? { options: ORDERS, eager }
      : withValues(slotsOf(recordOf(net, domain)), 'parameter', lead.replace(/^\s*by/i, ''));
  const open = openBrackets(lead, domain !== undefined);
  if (open.at(0)?.sign === '<' && domain !== undefined && isRecordToken(net, lead.slice(open[0].at), domain)) {
    const parts = tokenParts(net, lead, domain, quantity === 'tokens');
    if (parts) return { options: parts, eager };
    return withValues(FIELD_VALUES, quantity === 'tokens' ? 'parameter' : 'guard', lead.slice(open[0].at + 1));
  }
  const bracket = open.findLast(({ sign }) => sign === '[');
  if (!bracket) return undefined;
  const [owner, name] = splitTyped(lead.slice(0, bracket.at));
  const record = owner.endsWith('#') ? recordIn(net, name) : undefined;
  if (!record) return undefined;
  const offer = withValues(slotsOf(record), 'guard', lead.slice(bracket.at + 1));
  return lead.endsWith('[') ? { options: slotsOf(record), eager } : offer;
}

/** After `in`, and in a tuple, an index or the bindings of a transition. Undefined elsewhere. */
function inBrackets(net: Net, quantity: Quantity, lead: string, context: FieldContext): Offer | undefined {
  const binder = AFTER_BINDER.exec(lead);
  if (binder)
    return binder[1]
      ? { options: [...declared(net, 'class', 'subclass'), ...recordPlaces(net), ...constantsOf(net)], eager }
      : { options: [{ label: 'in' }] };
  if (/\bin\s+$/i.test(lead)) return { options: declared(net, 'subclass'), eager };
  const open = openBrackets(lead, context.domain !== undefined).at(-1);
  if ((open?.sign !== '<' && open?.sign !== '[') || /#\s*$/.test(lead)) return undefined;
  const [owner, name] = splitTyped(lead.slice(0, open.at));
  const [bound, isBound] = [boundNames(lead, context), seesVariables(quantity, lead)];
  const atStart = /[<[,]\s*$/.test(lead) || undefined;
  const term = openTerm(owner);
  if (open.sign === '[' && term && wantsTransition(term))
    return { options: [...singleColours(net, true), ...fieldsInReach(net, lead, true), ...bound] };
  if (open.sign === '[' && !owner.endsWith('#')) {
    const { index = '' } = net.parameters.find((each) => quoteName(each.name) === name) ?? {};
    const parts = indexParts(net, isBound, index, open.commas);
    return {
      options: [...bound, ...parts, ...constantsOf(net), ...(isBound || term ? tokensOf(net) : [])],
      eager: atStart,
    };
  }
  const domain = open.sign === '<' ? context.domain : net.places.find((each) => quoteName(each.name) === name)?.domain;
  // In the text, the place of an arc follows its tokens, so they may be of any kind.
  const records = domain === '' ? (tokenParts(net, lead, '', false) ?? []) : [];
  const parts = [...tupleParts(net, isBound, domain, open.commas), ...fieldsInReach(net, lead, isBound), ...records];
  return { options: [...bound, ...parts, ...constantsOf(net)], eager: atStart };
}

/** In a measure, only a term that is read at firings does. */
function seesVariables(quantity: Quantity, lead: string): boolean {
  const reads = readsOf(quantity);
  if (reads === 'terms') return /\b(at|if)\b/i.test(openTerm(lead)?.text ?? '');
  return reads !== 'constants' && reads !== 'x';
}

function asWord(label: string): Suggestion {
  return { label, detail: WORDS[label] };
}

const TERM_SUGGESTIONS = Object.entries(TERMS).map(([letter, { meaning }]) => ({
  label: `${letter}{…}`,
  detail: meaning,
  template: `${letter}{\${}}`,
}));

const FUNCTION_SUGGESTIONS = [
  ...WRITTEN_FUNCTIONS.map((name) => ({ label: `${name}(…)`, template: `${name}(\${})` })),
  ...AGGREGATES.map((name) => ({ label: `${name}(i in …: …)`, template: `${name}(i in \${})` })),
];
