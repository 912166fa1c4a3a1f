import type { ReactNode } from 'react';
import { COLOURS } from '../../../formats/charts/scales';
import type { Answer, NetworkResult, StationResult } from '../../../generators/queueing/types';
import {
  answerText,
  bottleneckText,
  networkMeanings,
  STATION_MEASURES,
  stationColumns,
} from '../../../reports/queueing';
import { formatEstimate, formatNumber } from '../../../net/numbers';
import { Chart } from '../../charts/Chart';
import { Notice } from '../../ui/Notice';
import { Facts, Fold, Section } from '../../ui/Section';
import { Table, type Column } from '../../ui/Table';
import { DIGITS } from '../parts/Answers';
import { MeasureTable } from '../queue/MeasureTable';

/** The measures of the first table. All in one would not fit. */
const LOAD = ['utilisation', 'throughput', 'loss'];

const capitalised = (word: string): string => word[0].toUpperCase() + word.slice(1);

export function Results({ result }: { result: NetworkResult }): ReactNode {
  const measures = stationColumns(result);
  const measured = (names: string[]): Column<StationResult>[] =>
    names.map((measure) => ({
      heading: capitalised(measure),
      numeric: true,
      cell: (station) => <Compact answer={station.measures[measure]} />,
      value: (station) => (measure in station.measures ? answerText(station.measures[measure], 15) : ''),
    }));
  const station: Column<StationResult> = {
    heading: 'Station',
    cell: ({ name }) => (result.bottlenecks.includes(name) ? <strong>{name}</strong> : name),
  };
  const routed = (['visits', 'demand'] as const).map((key): Column<StationResult> => ({
    heading: capitalised(key),
    numeric: true,
    cell: (each) => formatNumber(each[key], DIGITS),
    value: (each) => each[key],
  }));
  const load = [station, ...routed, ...measured(measures.filter((name) => LOAD.includes(name)))];
  const queues = [station, ...measured(measures.filter((name) => !LOAD.includes(name)))];
  const visits = result.population === undefined ? 'for each job that arrives' : 'for each visit to the first station';
  return (
    <>
      <Notice>{bottleneckText(result)}</Notice>
      <MeasureTable result={result} meanings={networkMeanings(result)} />
      <Table label="Load by station" columns={load} rows={result.stations} />
      <Table label="Queues by station" columns={queues} rows={result.stations} />
      <Fold title="What the columns mean">
        <Facts
          facts={[
            ['Visits', `${visits}, by the routing alone`],
            ['Demand', 'visits times the mean service time'],
            ...measures.map((measure): [string, string] => [capitalised(measure), STATION_MEASURES[measure]]),
          ]}
        />
      </Fold>
      {result.curves && result.curves.population.length > 1 && (
        <Curves curves={result.curves} saturation={result.saturation} />
      )}
    </>
  );
}

/** Whole intervals side by side would not fit, so the longer half of each stands under its value. */
function Compact({ answer }: { answer: Answer | undefined }): ReactNode {
  if (!answer || answer.value === null || answer.low === undefined || answer.high === undefined)
    return answerText(answer, DIGITS);
  const { value, low, high } = answer;
  return (
    <span title={answerText(answer, DIGITS)}>
      {formatEstimate({ value, low, high }).value}
      <br />
      <span className="hint">± {formatNumber(Math.max(high - value, value - low), 2)}</span>
    </span>
  );
}

function Curves({
  curves,
  saturation,
}: {
  curves: NonNullable<NetworkResult['curves']>;
  saturation?: number;
}): ReactNode {
  const axis = { x: curves.population, xLabel: 'Population', height: 150 };
  const byStation = (key: 'utilisation' | 'jobs'): ReactNode => {
    const last = (values: number[]): number => values[values.length - 1];
    const series = curves.stations
      .map((station, colour) => ({ label: station.name, values: station[key], colour }))
      .filter(({ values }) => last(values) > 0);
    const many = curves.stations.length > COLOURS;
    const highest = series.toSorted((a, b) => last(b.values) - last(a.values)).slice(0, COLOURS);
    if (series.length === 0) return null;
    return (
      <Chart
        {...axis}
        label={`${capitalised(key)} by station against the population`}
        yLabel={series.length > COLOURS ? `${capitalised(key)}, top ${COLOURS}` : capitalised(key)}
        series={many ? highest.map((each, colour) => ({ ...each, colour })) : series}
      />
    );
  };
  return (
    <Section title="Against the population">
      <div className="network-curves">
        <Chart
          {...axis}
          label="Throughput against the population"
          yLabel="Throughput"
          series={[{ label: 'Throughput', values: curves.throughput }]}
          levels={saturation === undefined ? [] : [{ value: saturation, label: 'bottleneck' }]}
        />
        <Chart
          {...axis}
          label="Response time against the population"
          yLabel="Response"
          series={[{ label: 'Response', values: curves.response }]}
        />
        {byStation('utilisation')}
        {byStation('jobs')}
      </div>
    </Section>
  );
}
