import type { ReactNode } from 'react';
import { create } from 'zustand';
import { Checkbox } from '../ui/Field';

export const usePerColour = create(() => false);

/** One choice serves all tabs. */
export function PerColourChoice(): ReactNode {
  return (
    <Checkbox
      label="Show each colour and binding"
      checked={usePerColour()}
      onChange={(on) => usePerColour.setState(on, true)}
    />
  );
}
