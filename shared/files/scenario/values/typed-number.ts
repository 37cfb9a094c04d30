import type { ScenarioKey } from '../schema/keys.js';

/** Text that stands for either of two numbers, depending on who typed it. */
export class Ambiguous {
  constructor(readonly readings: readonly number[]) {}
}

const MAX_NUMBER_CHARACTERS = 64;

const UNIT_SPELLINGS = new Map([
  ['km/h', ['km/h', 'kmh', 'kph']],
  ['Mbit/s', ['Mbit/s', 'Mbps', 'mbps', 'Mb/s']],
  ['°', ['°', 'deg', 'degrees']],
]);

function isUnit(typed: string, unit: string | undefined): boolean {
  return UNIT_SPELLINGS.get(unit ?? '')?.includes(typed) ?? typed.toLowerCase() === unit?.toLowerCase();
}

function withDecimalPoint(digits: string): string[] {
  return /^(\d+[.,]?\d*|[.,]\d+)$/.test(digits) ? [digits.replace(',', '.')] : [];
}

/** What digits with the separators of any country can stand for, as plain decimals: nothing, one number or two. */
function readingsOf(digits: string, { type, range = [0, 0] }: NumberKind): string[] {
  if (/^[1-9]\d{0,2}([ '’]\d{3})+([.,]\d+)?$|^\d+(_\d+)+(\.\d+)?$/.test(digits)) {
    return withDecimalPoint(digits.replace(/[ '’_]/g, ''));
  }
  if (/^[1-9]\d{0,2}[.,]\d{3}$/.test(digits)) {
    const fraction = digits.replace(',', '.');
    const thousands = digits.replace(/[.,]/, '');
    if (digits.includes(',')) return type === 'integer' ? [thousands] : [fraction, thousands];
    // A point is a decimal point in YAML and JSON, but few would write a count of 1 as 1.000.
    return type === 'integer' && Number(thousands) <= range[1] ? [fraction, thousands] : [fraction];
  }
  if (/^[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/.test(digits)) return [digits.replaceAll(',', '')];
  return withDecimalPoint(/^[1-9]\d{0,2}(\.\d{3})+(,\d+)?$/.test(digits) ? digits.replaceAll('.', '') : digits);
}

export type NumberKind = Pick<ScenarioKey, 'type' | 'range' | 'unit'>;

/** Reads a number as people type it: `−95`, `1e-3`, `2,5`, `10 000`, `5 ms`, or `5 %` for a probability. */
export function readTypedNumber(typed: string, kind: NumberKind): number | Ambiguous | undefined {
  if (typed.length > MAX_NUMBER_CHARACTERS) return undefined;
  // NFKC would turn 10³ into 103, so only full-width forms and spaces are folded.
  const text = typed.replace(/[\uff01-\uff5e\s]/g, (sign) => sign.normalize('NFKC')).replace(/[−\p{Pd}]/gu, '-');
  if (/^0x[\da-f]+$/i.test(text)) return Number(text);
  const parts = /^([+-]?) ?([\d.,](?:[\d.,_'’ ]*[\d.])?)(?:e([+-]?\d+))? *(\D*)$/i.exec(text);
  if (!parts) return undefined;
  const [, sign, digits, exponent, suffix] = parts;
  const percent = suffix === '%' && kind.type === 'number' && kind.range?.[1] === 1;
  if (suffix && !percent && !isUnit(suffix, kind.unit)) return undefined;

  // Scaling the text keeps 7 % equal to 0.07, to the last bit.
  const power = Number(exponent ?? 0) - (percent ? 2 : 0);
  const readings = exponent === undefined ? readingsOf(digits, kind) : withDecimalPoint(digits);
  const numbers = readings.map((decimal) => Number(`${sign}${decimal}e${power}`));
  return numbers.length > 1 ? new Ambiguous(numbers) : numbers.at(0);
}
