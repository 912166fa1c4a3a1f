import { create } from 'zustand';
import type { FitInput } from '../../../generators/fit/types';
import { createJobStore } from '../../store/job-store';

type Input = FitInput & { table: string };

export const useFitInput = create<Input>(() => ({ table: '' }));

export const useFitJob = createJobStore('fit');

export function changeInput(change: Partial<Input>): void {
  useFitInput.setState(change);
}

/** Choices that were made for one table say nothing of the next. */
export function replaceTable(table: string): void {
  useFitInput.setState({ table }, true);
}
