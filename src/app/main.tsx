import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import './ui/theme.css';
import './ui/controls.css';
import { App } from './shell/App';
import { Boundary } from './shell/Boundary';
import { dropSecondClicks } from './shell/double-clicks';
import { reportStrayFaults } from './shell/faults';
import { speak } from '../net/errors';
import { PAGE_VOCABULARY } from '../options/page-vocabulary';

speak(PAGE_VOCABULARY);

reportStrayFaults();
dropSecondClicks();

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
