import { useState, type ReactNode } from 'react';
import { curveCount, effortFigures, measureFigure, MOST_CURVES } from '../../../reports/experiments/figures';
import { measureNames } from '../../../experiments/point-values';
import type { ExperimentResult } from '../../../experiments/types';
import { parseTarget } from '../../../experiments/values';
import { describeRanking } from '../../../reports/experiments/wording';
import { FigureView } from '../../charts/FigureView';
import { SelectField } from '../../ui/Field';

export function Figures({ result, other }: { result: ExperimentResult; other?: ExperimentResult }): ReactNode {
  const [chosen, choose] = useState<string>();
  const [view, setView] = useState<'curves' | 'heat'>();
  const names = measureNames(result);
  const wanted = chosen ?? (result.kind === 'goal' ? parseTarget(result.target).measure : undefined);
  const measure = names.find((name) => name === wanted) ?? names.at(0);
  if (measure === undefined) return null;

  const crowded = curveCount(result) > MOST_CURVES;
  const hasTwoAxes = result.kind === 'sweep' && result.vary.length === 2;
  const heat = hasTwoAxes && (view === undefined ? crowded : view === 'heat');
  const figure = measureFigure(result, measure, { other, heat });
  const efforts = effortFigures(result);
  return (
    <>
      {efforts.length > 0 && (
        <div className="efforts">
          {efforts.map((each) => (
            <div key={each.label}>
              <h3>{each.label}</h3>
              <FigureView figure={each} height={140} />
            </div>
          ))}
        </div>
      )}
      <div className="fields">
        <SelectField
          label="Chart of"
          value={measure}
          options={Object.fromEntries(names.map((name) => [name, name]))}
          onChange={choose}
        />
        {hasTwoAxes && (
          <SelectField
            label="Shown as"
            value={heat ? 'heat' : 'curves'}
            options={{ curves: 'Curves', heat: result.run === 'bounds' ? 'Heat map of upper bounds' : 'Heat map' }}
            onChange={setView}
          />
        )}
      </div>
      {result.kind === 'sensitivity' && <p>{describeRanking(result, measure)}</p>}
      {figure && <FigureView figure={figure} height={200} />}
      {crowded && !heat && (
        <p className="hint">The chart shows the first {MOST_CURVES} curves, and the table has all.</p>
      )}
    </>
  );
}
