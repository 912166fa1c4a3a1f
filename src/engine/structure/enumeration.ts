import { STRUCTURE } from '../../options/structure';

/** The answers to a question that may have exponentially many. */
export interface Enumeration<Item> {
  found: Item[];
  /** False when it stopped at a limit. What was found is still right. */
  complete: boolean;
}

export interface EnumerationOptions<Item> {
  /** The most items to find. It also limits the work done. */
  limit?: number;
  onFound?: (item: Item) => void;
}

export const DEFAULT_LIMIT = STRUCTURE.options.limit.default;
