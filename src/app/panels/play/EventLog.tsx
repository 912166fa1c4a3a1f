import { useState, type ReactNode } from 'react';
import { eventLog } from '../../../engine/game/event-log';
import { fieldNames } from '../../../engine/game/tokens';
import { toCsv } from '../../../formats/csv';
import { TIME_UNITS } from '../../../options/play';
import { download } from '../../ui/download';
import { SelectField } from '../../ui/Field';
import { SaveButton } from '../../ui/Save';
import { Section } from '../../ui/Section';
import { useGameSettings, type GameView } from './game-store';

export function EventLog({ view: { game } }: { view: GameView }): ReactNode {
  const timeUnit = useGameSettings((settings) => settings.timeUnit);
  const [chosen, setChosen] = useState('');
  const fields = fieldNames(game.model);
  const field = fields.find((each) => each === chosen);
  const save = (): void => download(' event log.csv', toCsv(eventLog(game, { case: field, timeUnit })), 'text/csv');
  return (
    <Section
      title="Event log"
      hint="The trace for process-mining tools: case, activity, time, timestamp and the fields."
      actions={<SaveButton what="the event log" format="CSV" save={save} />}
    >
      <div className="row">
        <SelectField
          label="A case is"
          value={field ?? ''}
          options={{
            '': fields.length > 0 ? 'Each token' : 'The whole game',
            ...Object.fromEntries(fields.map((each) => [each, `Each value of ${each}`])),
          }}
          onChange={setChosen}
        />
        <SelectField
          label="Model time is in"
          value={timeUnit}
          options={TIME_UNITS}
          onChange={(unit) => useGameSettings.setState({ timeUnit: unit })}
        />
      </div>
    </Section>
  );
}
