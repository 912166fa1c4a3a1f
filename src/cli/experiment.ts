import { Option, type Command } from 'commander';
import { toCsv } from '../formats/csv';
import type { ExperimentJob } from '../experiments/saved';
import type { ExperimentInput, PointOptions, Run } from '../experiments/types';
import { repeated, wholeNumber } from './arguments';
import { openJournal } from './journal';
import { loadNet } from './load';
import { netCommand, queueOption, type NetOptions } from './net-command';
import { experimentReport } from '../reports/experiments/report';
import { resultRows } from '../reports/experiments/tables';
import { describeProgress } from '../reports/experiments/wording';
import { MethodError } from '../net/errors';
import { reportLines } from '../reports/render/text';
import { printResult, printWarning } from './output';
import { run } from './run';
import { withSimulationOptions } from './simulation';
import { writeOutput } from './write';

// What the commands that run an experiment have in common.

export interface OutputOptions extends NetOptions {
  csv?: true;
  report?: string;
  journal?: string | false;
}

export interface ExperimentOptions extends OutputOptions, Omit<PointOptions, 'controls' | 'facts' | 'live'> {
  fact?: string[];
  assumeLive?: true;
  run: Run;
  controls?: 'on' | 'off';
}

export function experimentCommand(program: Command, name: string, description: string): Command {
  return netCommand(program, name, description)
    .addOption(new Option('--csv', 'print the table as CSV').conflicts('json'))
    .option('--report <file>', 'also write one HTML file with the drawing, the results and the command')
    .option('--journal <file>', 'keep the finished points here (default: in the cache, until the run ends)')
    .option('--no-journal', 'neither resume an interrupted run nor keep this one')
    .addOption(queueOption());
}

export function withPointOptions(command: Command): Command {
  command
    .optionsGroup('At each point:')
    .option('--run <method>', 'solve, simulate or bounds', 'solve')
    .option('--method <name>', 'as for solve or for simulate')
    .option('--max-states <count>', 'solve: the most markings to list (default: 20 million)', wholeNumber(1))
    .option('--phases <count>', 'solve, with --method erlang: the phases that stand for each delay', wholeNumber(1))
    .option('--fact <fact>', 'bounds: what you know, such as "#queue <= 3" (repeatable)', repeated)
    .option('--assume-live', 'bounds: take it on trust that every transition keeps firing');
  return withSimulationOptions(command);
}

/** Parts the options into those of the job and those of its output. */
export async function readExperiment(
  file: string,
  given: ExperimentOptions,
): Promise<[ExperimentInput, OutputOptions]> {
  const {
    json,
    set,
    measure,
    workers,
    queue,
    csv,
    report,
    journal,
    run: method,
    controls,
    fact,
    assumeLive,
    ...rest
  } = given;
  const options = {
    ...rest,
    ...(controls && { controls: controls === 'on' }),
    ...(fact && { facts: fact }),
    ...(assumeLive && { live: true }),
  };
  const net = await loadNet(file, { set, measure });
  return [
    { net, run: method, options },
    { json, workers, queue, csv, report, journal },
  ];
}

/** Prints what there is. It then fails if some point has no answer, or a goal is not settled. */
export async function runExperiment({ kind, input }: ExperimentJob, options: OutputOptions): Promise<void> {
  const journal = options.journal === false ? undefined : openJournal(input, options.journal);
  const resuming = { ...input, finished: journal?.finished };
  const result = await run(kind, resuming, options, describeProgress, ({ point }) => journal?.add(point));
  const report = experimentReport({ net: input.net, result });
  if (options.csv) process.stdout.write(toCsv(resultRows(result)));
  else printResult(options, result, () => reportLines(report));
  if (options.report !== undefined) {
    await writeOutput(options.report, await run('report', { net: input.net, result }, { workers: 1 }));
  }
  journal?.close();
  for (const warning of report.warnings ?? []) printWarning(warning);
  if (report.doubts?.length) throw new MethodError(report.doubts.join('; '));
}
