import { lazy } from 'react';

/** The tabs of results, from the left. A panel is mounted only while in front, so what must last belongs in a store. */
export const TABS = [
  { id: 'play', label: 'Play', Panel: lazy(() => import('../panels/play/PlayPanel')) },
  { id: 'states', label: 'States', Panel: lazy(() => import('../panels/states/StatesPanel')) },
  { id: 'structure', label: 'Structure', Panel: lazy(() => import('../panels/structure/StructurePanel')) },
  { id: 'solve', label: 'Solve', Panel: lazy(() => import('../panels/solve/SolvePanel')) },
  { id: 'product-form', label: 'Product form', Panel: lazy(() => import('../panels/product-form/ProductFormPanel')) },
  { id: 'simulate', label: 'Simulate', Panel: lazy(() => import('../panels/simulate/SimulatePanel')) },
  { id: 'bounds', label: 'Bounds', Panel: lazy(() => import('../panels/bounds/BoundsPanel')) },
  { id: 'experiments', label: 'Experiments', Panel: lazy(() => import('../panels/experiments/ExperimentsPanel')) },
];
