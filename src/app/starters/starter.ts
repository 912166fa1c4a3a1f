import type { ComponentType } from 'react';
import { create } from 'zustand';
import type { Net } from '../../net/types';
import { beginSession } from '../files/autosave';
import { inBackground } from '../files/background';
import { failure } from '../files/state';

/** A short way in that ends in a net. */
export interface Starter {
  label: string;
  /** It is mounted only while open, so what was typed belongs in a store. */
  Form: ComponentType;
}

export const useStarter = create<{ open: Starter | undefined }>(() => ({ open: undefined }));

export function showStarter(open: Starter | undefined): void {
  useStarter.setState({ open });
}

/** Closes the starter, and opens the net as one of the user's own. Nodes without a position are laid out. */
export function openAsNet(net: Net): void {
  showStarter(undefined);
  inBackground('Laying out the net…', 'completeLayout', { net })
    .then((drawn) => drawn && beginSession(drawn, 'new'))
    .catch(failure('The net could not be opened'));
}
