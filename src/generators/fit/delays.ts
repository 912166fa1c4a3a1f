import { cellError, numberIn, splitUnit, TIME_UNITS, type Cell, type Table } from '../../formats/table';
import { InputError } from '../../net/errors';
import { CLOCK_TIME } from './columns';

export interface DelayReader {
  /** The unit of what `read` gives, where the table names one. */
  unit: string | undefined;
  read: (cell: Cell) => number;
}

function unitOf({ text }: Cell): string | undefined {
  return CLOCK_TIME.test(text) ? 's' : splitUnit(text).unit;
}

/** Reads delays in one unit: the one wanted, else the heading's, else the first that a cell has. */
export function delayReader(table: Table, cells: Cell[], heading: string | undefined, wanted?: string): DelayReader {
  const written = [...new Set(cells.map(unitOf).filter((unit) => unit !== undefined))];
  const bare = heading ?? (written.length === 1 ? written[0] : undefined);
  const unit = wanted ?? heading ?? written.at(0);
  if (wanted !== undefined && !TIME_UNITS.has(wanted))
    throw new InputError(`the unit ${wanted} is not known; use ns, us, ms, s, min, h or d`);
  return {
    unit,
    read(cell) {
      if (/^\d+:\d\d$/.test(cell.text))
        throw cellError(cell, 'may be hours or minutes; write all three parts, as in 0:01:30');
      const clock = CLOCK_TIME.exec(cell.text);
      const value = clock
        ? 3600 * Number(clock[1]) + 60 * Number(clock[2]) + Number(clock[3].replace(',', '.'))
        : numberIn(table, { ...cell, text: splitUnit(cell.text).numeral });
      if (value < 0) throw cellError(cell, 'is negative, which a delay cannot be');
      const own = unitOf(cell) ?? bare;
      if (own === unit) return Math.abs(value);
      const [from, to] = [own, unit].map((name) => TIME_UNITS.get(name ?? ''));
      if (!from || !to)
        throw cellError(cell, `cannot be converted to ${unit}; name its unit in the heading, as in “time (ms)”`);
      // Rounding keeps converted values on their grid.
      return Number(((value * from) / to).toPrecision(15));
    },
  };
}
