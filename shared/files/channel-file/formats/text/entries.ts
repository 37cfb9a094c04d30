// Numbers as programs write them into text files.

/** The real part, and the imaginary part if one is written. */
export type Entry = [real: number, imaginary?: number];

const UNSIGNED = String.raw`(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?|inf(?:inity)?|nan?)`;
const UNIT = String.raw`\*?(?:im|i|j)`;
const REAL = new RegExp(`^[+-]?${UNSIGNED}$`, 'i');
/** Older versions of NumPy write `1+-2j`. */
const SUM = new RegExp(`^(?:([+-]?${UNSIGNED}) ?(?=[+-]))?(?:\\+(?=-))?([+-]?) ?(${UNSIGNED})?${UNIT}$`, 'i');
const PAIR = /^\(([^,]+),([^,]+)\)$/;

function toNumber(text: string): number {
  return Number(text.replace(/inf(inity)?/i, 'Infinity'));
}

/** Reads `1.5`, `1D-3`, `NaN`, `1+2i`, `1 - 2j`, `(1+-2j)`, `2*I`, `1 + 2im` and `(1,2)`. */
export function readEntry(field: string): Entry | undefined {
  if (REAL.test(field)) return [toNumber(field)];
  const text = field.replace(/[−\p{Pd}]/gu, '-').replace(/(?<=[\d.])d(?=[+-]?\d)/gi, 'e');
  // Not within parentheses, where a spreadsheet means a negative number.
  if (REAL.test(text)) return [toNumber(text)];
  const pair = PAIR.exec(text)
    ?.slice(1)
    .map((part) => part.trim());
  if (pair) return pair.every((part) => REAL.test(part)) ? [toNumber(pair[0]), toNumber(pair[1])] : undefined;
  const bare = text.replace(/^\((.*)\)$/, '$1').trim();
  const [, real, sign, imaginary] = SUM.exec(bare) ?? [];
  // A bare `I` or `j` is a column's name. Spreadsheets write 1 + 1i as `1+i`.
  if (imaginary === undefined && !sign) return undefined;
  return [toNumber(real ?? '0'), toNumber(sign + (imaginary ?? '1'))];
}
