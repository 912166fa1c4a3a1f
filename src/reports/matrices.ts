import { firingText } from '../engine/states/as-text';
import type { Structure } from '../jobs/structure/types';
import { note, present, section, table, type Cell, type Report } from './report';

export const MATRICES = { incidence: 'Incidence', input: 'Input', output: 'Output' };
export type MatrixName = keyof typeof MATRICES;

const MEANINGS: Record<MatrixName, string> = {
  incidence: 'The change that each firing makes to each place: output less input.',
  input: 'The tokens that each firing takes from each place.',
  output: 'The tokens that each firing puts into each place.',
};

const ZERO: Cell = { text: '0', data: [0], tone: 'muted' };

/** A row for each place. An entry that depends on the marking is the word "varies". The sheet has all the columns. */
export function matrixReport(
  { places, matrices, origins }: Structure,
  name: MatrixName,
  mostColumns = Infinity,
): Report {
  const columns = matrices.map((column) => new Map(Object.entries(column[name])));
  const entries = (place: string, count: number): (number | string)[] =>
    columns.slice(0, count).map((column) => (column.has(place) ? (column.get(place) ?? 'varies') : 0));
  const headings = ['place', ...matrices.map(firingText)];
  const rows = places.map((place) => {
    const shown = entries(place, mostColumns);
    return {
      places: [place],
      transitions: shown.flatMap((entry, at) => (entry === 0 ? [] : [matrices[at].transition])),
      cells: [place, ...shown.map((entry) => (entry === 0 ? ZERO : entry))],
    };
  });
  const title = `${MATRICES[name]} matrix`;
  const blocks = present([
    table(title, headings.slice(0, mostColumns + 1), rows),
    matrices.length > mostColumns && note(`The first ${mostColumns} columns are shown; the file has all.`),
  ]);
  const sheet = { name, rows: () => [headings, ...places.map((place) => [place, ...entries(place, Infinity)])] };
  return { title, origins, blocks: [section(title, blocks, { hint: MEANINGS[name], sheet })] };
}
