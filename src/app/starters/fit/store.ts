import type { FitInput } from '../../../options/fit';
import { createJobStore } from '../../store/job-store';
import { formStore } from '../../files/form-store';

type Input = FitInput & { table: string };

export const useFitInput = formStore<Input>('fit', { table: '' });

export const useFitJob = createJobStore('fit');

export const changeInput = useFitInput.setState;

/** A count of closing rows would drop observations that are typed after them, so it is asked for again. */
export function changeTable(table: string): void {
  useFitInput.setState({ table, closingRows: undefined });
}

/** Choices that were made for one table say nothing of the next. */
export function replaceTable(table: string): void {
  useFitInput.setState({ table }, true);
}
