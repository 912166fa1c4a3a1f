import { version } from '../../../package.json';
import { completeLayout } from '../../drawing/layout';
import { chartSvg } from '../../formats/charts/svg';
import { toCsv, type Cell } from '../../formats/csv';
import { writeSvg } from '../../formats/pictures/svg';
import { writeSpn } from '../../formats/spn/write';
import { textTag, XML_DECLARATION } from '../../formats/xml/write';
import { formatPercent } from '../../net/numbers';
import type { Net } from '../../net/types';
import { commandOf, flagsOf } from './command';
import { effortFigures, measureFigure } from './figures';
import { measureNames } from '../../experiments/point-values';
import type { ExperimentResult } from '../../experiments/types';
import { assumptionsOf, describeAnswer, describeRun, tableOf, valueText, warningsOf } from './wording';

export interface ReportInput {
  /** The net on which the experiment ran. */
  net: Net;
  result: ExperimentResult;
  title?: string;
}

const NET_FILE = 'net.spn';
const MOST_MEASURES_CHARTED = 24;
const KINDS = { sweep: 'Sweep', goal: 'Goal seeking', sensitivity: 'Sensitivities' };

const HEAD = `<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<style>
body { max-width: 1160px; margin: 2em auto; padding: 0 1em; color: #1b1f27; font: 15px/1.5 system-ui, sans-serif }
h2 { margin-top: 1.6em; border-bottom: 1px solid #dcdfe4 }
svg { max-width: 100%; height: auto; margin: 0 12px 12px 0; break-inside: avoid }
table { display: block; overflow-x: auto; border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: 3px 18px 3px 0; border-bottom: 1px solid #dcdfe4; text-align: left }
pre { padding: 12px; background: #f3f4f6; white-space: pre-wrap; overflow-wrap: anywhere }
.warning { padding: 6px 12px; background: #fdf1d7 }
</style>`;

/** One HTML file, with no script and nothing to fetch: the results, the settings, the drawing and the command. */
export async function report({ net, result, title }: ReportInput): Promise<string> {
  const heading = [net.name, title ?? KINDS[result.kind]].filter(Boolean).join(': ');
  const drawn = await completeLayout(net);
  const figures = measureNames(result)
    .slice(0, MOST_MEASURES_CHARTED)
    .flatMap((measure) => {
      const [curves, heat] = [false, true].map((heat) => measureFigure(result, measure, { heat }));
      return [curves ?? [], heat?.kind === 'heat' ? heat : []].flat();
    });
  const paragraph = (text: string): string => element('p', text);
  const body = [
    element('h1', heading),
    ...net.description.split('\n').filter(Boolean).map(paragraph),
    element('h2', 'Results'),
    ...[...describeAnswer(result), describeRun(result), ...assumptionsOf(result)].map(paragraph),
    ...warningsOf(result).map((warning) => element('p', `Warning: ${warning}`, { class: 'warning' })),
    ...[...effortFigures(result), ...figures].map((figure) => chartSvg(figure)),
    table(tableOf(result, false)),
    `<p>${link('results.csv', 'text/csv', toCsv(tableOf(result, true)))}</p>`,
    element('h2', 'Settings'),
    table([['setting', 'value'], ...settingsOf(net, result)]),
    element('h2', 'The net'),
    writeSvg(drawn).replace(XML_DECLARATION, ''),
    preformatted(writeSpn(net, { layout: false })),
    element('h2', 'To reproduce it'),
    `<p>Save the net as ${link(NET_FILE, 'text/plain', writeSpn(drawn))}, and run:</p>`,
    preformatted(commandOf(result, NET_FILE)),
    paragraph(`Made by Sojourn ${version}.`),
  ];
  const head = [HEAD, element('title', heading)];
  return [
    '<!doctype html>',
    '<html lang="en">',
    '<head>',
    ...head,
    '</head>',
    '<body>',
    ...body,
    '</body>',
    '</html>',
    '',
  ].join('\n');
}

function settingsOf({ parameters }: Net, result: ExperimentResult): Cell[][] {
  const varied = new Map<string, string>();
  if (result.kind === 'sweep') for (const { name, text } of result.vary) varied.set(name, text);
  if (result.kind === 'goal') varied.set(result.parameter, `${result.from}..${result.to}`);
  const methods = new Set(result.points.flatMap(({ method }) => method ?? []));
  const { run, options } = result;
  return [
    ['experiment', KINDS[result.kind]],
    ['at each point', methods.size > 0 ? `${run} (${[...methods].join(', ')})` : run],
    ['options', flagsOf(options).join(' ') || 'the defaults'],
    ...(run === 'simulate' && !varied.has('run.confidence')
      ? [['confidence', formatPercent(options.confidence ?? 0.95, 6)]]
      : []),
    ...[...varied].map(([name, values]) => [`${name}, varied`, values]),
    ...parameters.filter(({ name }) => !varied.has(name)).map(({ name, value }) => [name, value]),
  ];
}

/** HTML does not close an element that ends in `/>`, so none may be empty. */
function element(name: string, text: string, attributes = {}): string {
  return textTag(name, attributes, text || ' ');
}

function table([heading, ...rows]: Cell[][]): string {
  const line = (name: string, cells: Cell[]): string =>
    `<tr>${cells.map((cell) => element(name, valueText(cell))).join('')}</tr>`;
  return ['<table>', line('th', heading), ...rows.map((row) => line('td', row)), '</table>'].join('\n');
}

function preformatted(text: string): string {
  const lines = text.trimEnd().split('\n');
  return `<pre>${lines.map((line) => element('code', line)).join('\n')}</pre>`;
}

function link(file: string, type: string, content: string): string {
  const encoded = Array.from(new TextEncoder().encode(content), (byte) => String.fromCharCode(byte)).join('');
  return element('a', file, { download: file, href: `data:${type};charset=utf-8;base64,${btoa(encoded)}` });
}
