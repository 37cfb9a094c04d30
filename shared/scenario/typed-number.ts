import type { ScenarioKey } from './keys.js';

/** Text that stands for either of two numbers, depending on who typed it. */
export class Ambiguous {
  constructor(readonly readings: readonly [number, number]) {}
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

/** Digits with the separators of any country. */
function readDigits(digits: string, { type, range = [0, 0] }: NumberKind): number | Ambiguous {
  if (/^[1-9]\d{0,2}([ '’]\d{3})+([.,]\d+)?$|^\d+(_\d+)+(\.\d+)?$/.test(digits)) {
    return Number(digits.replace(/[ '’_]/g, '').replace(',', '.'));
  }
  if (/^[1-9]\d{0,2}[.,]\d{3}$/.test(digits)) {
    const fraction = Number(digits.replace(',', '.'));
    const thousands = Number(digits.replace(/[.,]/, ''));
    if (digits.includes(',')) return type === 'integer' ? thousands : new Ambiguous([fraction, thousands]);
    // A point is a decimal point in YAML and JSON, but nobody writes a count of 1 as 1.000.
    return type === 'integer' && thousands <= range[1] ? new Ambiguous([fraction, thousands]) : fraction;
  }
  if (/^[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/.test(digits)) return Number(digits.replaceAll(',', ''));
  if (/^[1-9]\d{0,2}(\.\d{3})+(,\d+)?$/.test(digits)) return Number(digits.replaceAll('.', '').replace(',', '.'));
  return /^(\d+[.,]?\d*|[.,]\d+)$/.test(digits) ? Number(digits.replace(',', '.')) : Number.NaN;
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
  const [, sign, digits, exponent = '0', suffix] = parts;
  const percent = suffix === '%' && kind.type === 'number' && kind.range?.[1] === 1;
  if (suffix && !percent && !isUnit(suffix, kind.unit)) return undefined;

  // Scaling in decimal keeps 7 % equal to 0.07, to the last bit.
  const scaled = (magnitude: number): number => {
    const [mantissa, power] = magnitude.toExponential().split('e');
    return Number(`${sign}${mantissa}e${Number(power) + Number(exponent) - (percent ? 2 : 0)}`);
  };
  const magnitude = parts[3] === undefined ? readDigits(digits, kind) : Number(digits.replace(',', '.'));
  if (magnitude instanceof Ambiguous)
    return new Ambiguous([scaled(magnitude.readings[0]), scaled(magnitude.readings[1])]);
  return Number.isNaN(magnitude) ? undefined : scaled(magnitude);
}
