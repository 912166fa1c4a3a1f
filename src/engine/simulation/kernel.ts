import type { Model } from '../model/model';
import { GeneralKernel } from './general/kernel';
import { generatedKernel } from './generated-kernel';
import { isMarkovian } from '../model/features';
import { type Kernel, type Probe } from './run';
import { TableKernel } from './table-kernel';

export function kernelFor(model: Model, probe: Probe): Kernel {
  return generatedKernel(model, probe) ?? new (isMarkovian(model) ? TableKernel : GeneralKernel)(model, probe);
}
