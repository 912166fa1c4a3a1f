import { CLOCKS, DROPS, MARKOVIAN, requireSupport, unsupported, type Support } from '../../net/features';
import { featuresOf } from '../model/features';
import type { Marking, Model } from '../model/model';
import { GeneralKernel } from './general/kernel';
import { generatedKernel } from './generated-kernel';
import { Race } from './race';
import {
  cloneRun,
  type Choice,
  type Enabled,
  type Firing,
  type Halt,
  type Kernel,
  type Loop,
  type Observer,
  type Probe,
  type Run,
} from './run';
import { TableKernel } from './table-kernel';

const WITHOUT_CLOCKS: Support = { name: 'the simulator', features: MARKOVIAN };
const WITH_CLOCKS: Support = { name: 'the simulator', features: [...MARKOVIAN, ...CLOCKS, ...DROPS] };

export function kernelFor(model: Model, probe: Probe): Kernel {
  requireSupport(featuresOf(model), WITH_CLOCKS);
  return new CountingKernel(model, probe);
}

/** For nets whose tokens are only counted. Its parts are made when first used, since few callers need them all. */
class CountingKernel implements Kernel {
  private fastest?: Loop;
  private general?: GeneralKernel;
  private race?: Race;

  constructor(
    private readonly model: Model,
    private readonly probe: Probe,
  ) {}

  tokens(run: Run): Marking {
    return run.marking;
  }

  clone(run: Run): Run {
    return cloneRun(run);
  }

  advance(run: Run, firings: number, until?: number, low?: number, high?: number): Halt {
    const { model, probe } = this;
    this.fastest ??=
      generatedKernel(model, probe) ??
      new (unsupported(featuresOf(model), WITHOUT_CLOCKS) ? GeneralKernel : TableKernel)(model, probe);
    return this.fastest.advance(run, firings, until, low, high);
  }

  observe(run: Run, firings: number, observer: Observer): Halt {
    this.general ??= new GeneralKernel(this.model, this.probe);
    return this.general.advance(run, firings, Infinity, -Infinity, Infinity, observer);
  }

  enabled(run: Run): Enabled {
    return (this.race ??= new Race(this.model)).enabled(run);
  }

  fire(run: Run, choice?: Choice): Firing | undefined {
    if (choice) return (this.race ??= new Race(this.model)).decide(run, choice);
    let firing: Firing | undefined;
    this.observe(run, 1, ({ transition, bag, time }) => {
      firing = { transition, bag, time, outOfTurn: false };
      return true;
    });
    return firing;
  }
}
