import type { Command } from 'commander';
import type { BoundsResult, ConstraintLine } from '../../jobs/bounds/types';
import { describeBottleneck, describeProgram, FAMILIES, formatBounds } from '../../reports/bounds';
import { loadNet } from '../load';
import { netCommand, type NetOptions } from '../net-command';
import { printResult, printWarning } from '../output';
import { tableLines } from '../../reports/render/text';
import { run } from '../run';

interface Options extends NetOptions {
  fact?: string[];
  assumeLive?: boolean;
  unfold?: boolean;
  constraints?: boolean;
}

export function register(program: Command): void {
  netCommand(program, 'bounds', 'bound the long-run measures by linear programming, without a state space')
    .option(
      '--fact <fact>',
      'add what you know, such as "#queue <= 3" or "X{serve} = X{arrive}" (repeatable)',
      (fact: string, earlier: string[] | undefined) => [...(earlier ?? []), fact],
    )
    .option('--assume-live', 'take it on trust that every transition keeps firing')
    .option('--unfold', 'work on the unfolded net even if the coloured one is symmetric')
    .option('--constraints', 'list the constraints, and those that bind each measure')
    .action(async (file: string, options: Options) => {
      const { fact: facts, assumeLive: live, unfold, constraints } = options;
      const net = await loadNet(file, options);
      const result = await run(
        'bounds',
        { net, facts, live, unfold, constraints },
        options,
        ({ done, total }) => `Bounding measure ${done + 1} of ${total}…`,
      );
      result.warnings.forEach(printWarning);
      printResult(options, result, () => [...describeMeasures(result), ...describeConstraints(result)]);
    });
}

function describeMeasures(result: BoundsResult): string[] {
  const measures = Object.entries(result.measures);
  const rows = measures.map(([name, each]) => {
    const { low, high } = formatBounds(each);
    return [name, low, high, each.bottleneck ? describeBottleneck(each.bottleneck.high) : ''];
  });
  return [
    ...tableLines([['Measure', 'Lower bound', 'Upper bound', 'Upper bound set by'], ...rows]),
    ...measures.flatMap(([name, { reason }]) => (reason ? [`  ${name}: ${reason}`] : [])),
    '',
    describeProgram(result),
    ...result.assumptions.map((line) => `  ${line}`),
  ];
}

function describeConstraints({ constraints, measures }: BoundsResult): string[] {
  if (!constraints) return [];
  const section = (title: string, lines: ConstraintLine[]): string[] =>
    lines.length > 0 ? ['', title, ...lines.map(({ text }) => `  ${text}`)] : [];
  return [
    ...Object.entries(FAMILIES).flatMap(([family, { title }]) =>
      section(
        title,
        constraints.filter((line) => line.family === family),
      ),
    ),
    ...Object.entries(measures).flatMap(([name, { binding }]) => [
      ...section(`Binding for the lower bound on ${name}`, binding?.low.map((at) => constraints[at]) ?? []),
      ...section(`Binding for the upper bound on ${name}`, binding?.high.map((at) => constraints[at]) ?? []),
    ]),
  ];
}
