/** null, undefined and NaN give an empty cell. */
export type CsvCell = string | number | boolean | null | undefined;

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const FORMULA_START = /^(\s*[=+\-@]|[\t\r])/;

function formatCell(cell: CsvCell): string {
  if (cell === null || cell === undefined || Number.isNaN(cell)) return '';
  if (typeof cell !== 'string') return String(cell);
  // A spreadsheet runs a cell that starts like a formula, quoted or not. An apostrophe marks it as text.
  const text = FORMULA_START.test(cell) && !NUMBER.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csvLine(row: readonly CsvCell[]): string {
  return `${row.map(formatCell).join(',')}\n`;
}

/** Comma-separated values, quoted as in RFC 4180, with numbers in full precision. */
export function toCsv(header: readonly string[], rows: readonly (readonly CsvCell[])[]): string {
  return [header, ...rows].map(csvLine).join('');
}
