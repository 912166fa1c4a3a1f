import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import './ui/theme.css';
import './ui/controls.css';
import { App } from './shell/App';
import { Boundary } from './shell/Boundary';
import { dropSecondClicks } from './shell/double-clicks';
import { reportStrayFaults } from './shell/faults';
import { useLoaded, wantParts } from './shell/first-use';
import { notify } from './store/toasts';

reportStrayFaults();
dropSecondClicks();

for (const type of ['pointermove', 'pointerdown', 'keydown', 'click'])
  window.addEventListener(type, wantParts, { capture: true, once: true });
const stopWaiting = useLoaded.subscribe(() => {
  stopWaiting();
  import('./shell/in-use').then(
    (parts) => useLoaded.setState({ parts }),
    (failure: unknown) => {
      useLoaded.setState({ failure: failure as Error });
      notify({
        tone: 'warning',
        message: 'The menus could not be loaded. Your net is unharmed.',
        action: { label: 'Reload the page', run: () => location.reload() },
      });
    },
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
