import { useState, type ReactNode } from 'react';
import type { WelchCurve } from '../../../engine/simulation/types';
import { countOf, parseNumber } from '../../../net/numbers';
import { Chart } from '../../charts/Chart';
import { Button } from '../../ui/Button';
import { SelectField } from '../../ui/Field';
import { startStudy } from './runs';
import { setTexts, useSettings } from './settings';
import { welchPlot } from '../../../reports/simulation-charts';

/** Welch's plot, with a cut that sets the warm-up of the next run. */
export function WelchView({ welch }: { welch: WelchCurve }): ReactNode {
  const names = Object.keys(welch.measures);
  const [chosen, choose] = useState(names[0]);
  const typed = useSettings(({ texts }) => parseNumber(String(texts.warmup)));
  const name = names.includes(chosen) ? chosen : names[0];
  const cut = Number.isNaN(typed) ? welch.cut : typed;
  return (
    <>
      <p className="hint">Drag the cut to drop more or less.</p>
      {names.length > 1 && <SelectField label="Measure" value={name} options={names} onChange={choose} />}
      <Chart
        {...welchPlot(welch, name)}
        cut={{
          value: cut,
          label: 'Warm-up cut',
          onChange: (firings) => setTexts({ warmup: String(Math.round(firings)) }),
        }}
      />
      <div className="row">
        <span className="muted">
          {cut === welch.cut ? 'Dropped' : 'To drop'} from each: {countOf(cut, 'firing')}.
        </span>
        {cut !== welch.cut && <Button onClick={startStudy}>Simulate with this cut</Button>}
        {!Number.isNaN(typed) && (
          <Button look="quiet" onClick={() => setTexts({ warmup: undefined })}>
            Back to automatic
          </Button>
        )}
      </div>
    </>
  );
}
