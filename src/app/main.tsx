import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import './ui/theme.css';
import './ui/controls.css';
import { App } from './shell/App';
import { Boundary } from './shell/Boundary';
import { dropSecondClicks } from './shell/double-clicks';
import { reportStrayFaults } from './shell/faults';
import { useLoaded, wantParts } from './shell/first-use';

reportStrayFaults();
dropSecondClicks();

for (const type of ['pointermove', 'pointerdown', 'keydown', 'click'])
  window.addEventListener(type, wantParts, { capture: true, once: true });
const stopWaiting = useLoaded.subscribe(() => {
  stopWaiting();
  import('./shell/in-use').then(
    (parts) => useLoaded.setState({ parts }),
    (failure: Error) => useLoaded.setState({ failure }),
  );
});

const root = document.getElementById('root');
if (root) {
  createRoot(root).render(
    <StrictMode>
      <Boundary>
        <App />
      </Boundary>
    </StrictMode>,
  );
}
