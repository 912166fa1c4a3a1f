export { readMatrix } from './matrix';
export { CLOCK_TIME, isMissing, isNumeral, isValue, splitUnit, TIME_UNITS } from './numerals';
export { readTable } from './read';
export type { Cell, DecimalMark, Heading, Matrix, Table, TableOptions } from './types';
export { cellError, findColumn, numberIn, roughValue } from './values';
