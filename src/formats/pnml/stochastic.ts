import { InputError } from '../../net/errors';
import { quoteName } from '../../net/expression/tokens';
import type { Id, Memory, Timing, Transition } from '../../net/types';
import type { ReadOptions } from '../../options/reading';
import type { NetBuilder } from '../builder';
import { raisePriorities, within } from '../foreign/reading';
import { exponential, general, immediate, missingDelay, normal, numberIn, unknownDelay } from '../foreign/timings';
import type { Question } from '../questions';
import { attribute, children, type XmlElement } from '../xml/read';
import { toolData } from './labels';
import { readPreselection } from './preselection';

// The timing that ProM's plug-in for stochastic nets and pm4py add to PNML.

/** The plug-in's first files have the plural. */
export const STOCHASTIC_TOOLS = ['StochasticPetriNet', 'StochasticPetriNets'];

const WHICH_TOOL: Question = {
  message: 'ProM and pm4py mean different delays by these numbers, and the file does not say which of them wrote it',
  option: 'dialect',
  choices: [
    { value: 'prom', meaning: 'EXPONENTIAL gives the mean, and UNIFORM a;b runs from a to b' },
    { value: 'pm4py', meaning: 'EXPONENTIAL gives the rate, and UNIFORM a;b runs from a to a + b' },
  ],
};

type Properties = ReadonlyMap<string | undefined, string | undefined>;

/** `labels` has the element of each transition that has more than the standard labels. The arcs must be in place. */
export function readStochastic(
  net: XmlElement,
  labels: ReadonlyMap<Id, XmlElement>,
  builder: NetBuilder,
  dialect: ReadOptions['dialect'],
): void {
  if (![...labels.values()].some(timingData)) return;
  const policy = propertiesOf(net).get('executionPolicy') ?? '';
  const memory: Memory = /resampl/i.test(policy) ? 'resample' : /age/i.test(policy) ? 'age' : 'enabling';
  const weights = new Map<Transition, number>();
  for (const transition of builder.net.transitions) {
    const element = labels.get(transition.id);
    if (!element || !timingData(element)) {
      transition.timing = missingDelay(builder, transition);
      continue;
    }
    within(element, `transition ${quoteName(transition.name)}`, () => {
      const properties = propertiesOf(element);
      const timing = timingOf(properties, transition, builder, dialect);
      transition.timing = timing.kind === 'general' ? { ...timing, memory } : timing;
      weights.set(transition, numberIn(properties.get('weight') ?? '1', 'its weight'));
    });
  }
  raisePriorities(builder.net);
  if (!/race/i.test(policy))
    readPreselection(weights, dialect === 'pm4py' ? dialect : policy === '' ? 'unknown' : 'declared', builder);
}

function timingData(element: XmlElement): XmlElement | undefined {
  return STOCHASTIC_TOOLS.map((tool) => toolData(element, tool)).find(Boolean);
}

function propertiesOf(element: XmlElement): Properties {
  const properties = children(timingData(element), 'property');
  return new Map(properties.map((each) => [attribute(each, 'key'), each.text.trim() || undefined]));
}

function timingOf(
  properties: Properties,
  owner: Transition,
  builder: NetBuilder,
  dialect: ReadOptions['dialect'],
): Timing {
  const type = properties.get('distributionType')?.toUpperCase() ?? 'UNDEFINED';
  if (type === 'IMMEDIATE') {
    const [weight, priority] = ['weight', 'priority'].map((key) => numberIn(properties.get(key) ?? '1', `its ${key}`));
    return immediate(weight, priority);
  }
  const texts = (properties.get('distributionParameters') ?? '').split(';').filter((text) => text.trim() !== '');
  const values = texts.map((text) => numberIn(text, `a parameter of ${type}`));
  const [a, b, c] = values;
  const isPm4py = (): boolean => {
    if (dialect === undefined) throw new InputError(WHICH_TOOL);
    return dialect === 'pm4py';
  };
  switch (`${type} ${values.length}`) {
    case 'EXPONENTIAL 1':
      return exponential(a === 1 || isPm4py() ? a : `1 / ${a}`);
    case 'UNIFORM 2':
      return general('uniform', [a, a === 0 || isPm4py() ? a + b : b]);
    case 'DETERMINISTIC 1':
      return general('det', [a]);
    case 'NORMAL 2':
      // pm4py draws again until the delay is not negative, as we do.
      return dialect === 'pm4py' ? general('normal', [a, b]) : normal(a, b, builder, owner);
    case 'GAMMA 2':
      return general('gamma', [a, `1 / ${b}`]);
    case 'LOGNORMAL 2':
      return general('lognormal', [a, b]);
    case 'WEIBULL 2':
      builder.warn('the parameters of WEIBULL were taken as shape and scale', owner, 'assumed');
      return general('weibull', [a, b]);
    // Only pm4py has three: a shape, a shift and a scale.
    case 'GAMMA 3':
    case 'LOGNORMAL 3':
      if (b !== 0)
        builder.caveat(
          owner,
          'delays',
          'a shifted delay became an unshifted one with the same mean and variance',
          `${type} ${texts.join(';')}`,
        );
      return type === 'GAMMA' ? shiftedGamma(a, b, c) : shiftedLognormal(a, b, c);
  }
  if (['EXPONENTIAL', 'UNIFORM', 'DETERMINISTIC', 'NORMAL', 'GAMMA', 'LOGNORMAL', 'WEIBULL'].includes(type)) {
    throw new InputError(`${type} cannot have ${values.length} parameters; they are separated by semicolons`);
  }
  if (!/KERNEL|HISTOGRAM|SPLINE/.test(type) || values.length === 0) return unknownDelay(type, builder, owner);
  builder.caveat(owner, 'delays', 'a delay that was smoothed from samples is drawn from the samples themselves', type);
  return general('empirical', values);
}

function shiftedGamma(shape: number, shift: number, scale: number): Timing {
  const [mean, variance] = [shift + shape * scale, shape * scale ** 2];
  return general('gamma', shift === 0 ? [shape, `1 / ${scale}`] : [mean ** 2 / variance, mean / variance]);
}

function shiftedLognormal(sigma: number, shift: number, scale: number): Timing {
  if (shift === 0) return general('lognormal', [`log(${scale})`, sigma]);
  const unshifted = scale * Math.exp(sigma ** 2 / 2);
  const mean = shift + unshifted;
  const square = Math.log1p(Math.expm1(sigma ** 2) * (unshifted / mean) ** 2);
  return general('lognormal', [`log(${mean}) - ${square / 2}`, Math.sqrt(square)]);
}
