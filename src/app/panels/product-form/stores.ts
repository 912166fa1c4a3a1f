import type { Texts } from '../../../options/text';
import { createJobStore } from '../../store/job-store';
import { createNetSettings } from '../net-settings';

export const useProductForm = createJobStore('productForm');
/** A run of its own, so that a mistyped marking leaves the results in view. */
export const useMarkingQuery = createJobStore('productForm');
export const useSamples = createJobStore('sample');

export const useSettings = createNetSettings<Texts>({});
export const useSampleSettings = createNetSettings<Texts>({});
