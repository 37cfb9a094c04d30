import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { PayloadField } from '../../../shared/radio/codebook/codebook.js';
import { whole } from '../format.js';
import type { LinkProps } from './caption.js';

const PAGE = 256;
const BITS_IN_A_RAW_ROW = 32;

interface Row extends Pick<PayloadField, 'bitOffset' | 'bits'> {
  name: string;
  place?: string;
  code?: number;
  meaning?: string;
  pattern: string;
}

function meaningOf({ name, value, meaning }: PayloadField): string {
  if (meaning !== undefined) return meaning;
  if (name === 'phase') return `${Number(value.toFixed(2))}°`;
  return name === 'amplitude' ? `${value.toPrecision(3)} × peak` : value.toExponential(name === 'norm' ? 3 : 6);
}

function placeOf(parts: Record<string, number | undefined>): string {
  return Object.entries(parts)
    .flatMap(([noun, index]) => (index === undefined ? [] : `${noun} ${index}`))
    .join(', ');
}

function patternOf(hex: string, from: number, bits: number): string {
  const digits = [...hex.slice(from >> 2, (from + bits + 3) >> 2)];
  const binary = digits.map((digit) => Number.parseInt(digit, 16).toString(2).padStart(4, '0')).join('');
  return binary.slice(from % 4, (from % 4) + bits).replace(/.{8}(?=.)/g, '$& ');
}

function fieldRow(field: PayloadField, hex: string, place: string, lossless: boolean): Row {
  const { name, bitOffset, bits, code } = field;
  const float = lossless && bits === 64;
  return {
    name: name === 'beam' ? 'beam index' : name,
    ...{ place, bitOffset, bits },
    pattern: float ? hex.slice(bitOffset / 4, (bitOffset + bits) / 4) : patternOf(hex, bitOffset, bits),
    code: float ? undefined : code,
    meaning: meaningOf(field),
  };
}

/** A plug-in's payload has no fields that the medium knows, so it is cut into even rows. */
function payloadRows({ report, link }: LinkProps, most: number): Row[] {
  const { hex, bits: length, fields, coding, pmi, magnitudes } = link;
  if (coding) {
    return Array.from({ length: Math.min(Math.ceil(length / BITS_IN_A_RAW_ROW), most) }, (_, index) => {
      const bitOffset = index * BITS_IN_A_RAW_ROW;
      const bits = Math.min(BITS_IN_A_RAW_ROW, length - bitOffset);
      return { name: 'payload', bitOffset, bits, pattern: patternOf(hex, bitOffset, bits) };
    });
  }
  const rowNoun = pmi ? 'layer' : { ecsi: 'stream', csi: 'row', tracked: 'antenna' }[report.kind];
  // A tracked link's columns are its beams at each delay.
  const delays = report.kind === 'tracked' ? report.subbands : undefined;
  const beams = magnitudes[0].length / (delays ?? 1);
  const columnOf = (column: number | undefined): string =>
    placeOf(
      delays && column !== undefined ? { delay: Math.floor(column / beams), beam: column % beams } : { beam: column },
    );
  return fields.slice(0, most).map((field) => {
    const { name, value, section, subband, row, polarization, beam, tap } = field;
    const place = [section, placeOf({ subband, [rowNoun]: row, polarization }), columnOf(beam), placeOf({ tap })];
    const named = name === 'beam' ? { meaning: columnOf(value), ...field } : field;
    return fieldRow(named, hex, place.filter(Boolean).join(', '), report.lossless);
  });
}

/** What a tracked report says of all its links together. */
function trackedRows({ report: { combiners, outside, lossless } }: LinkProps): Row[] {
  const rows = (combiners?.fields ?? []).map((field) => {
    const place = `of the combiner, ${placeOf({ stream: field.row, antenna: field.beam })} (own payload)`;
    return fieldRow(field, combiners?.hex ?? '', place, lossless);
  });
  if (!outside) return rows;
  const pattern = outside.code.toString(2).padStart(outside.bits, '0');
  const meaning = 'strength of the links left out';
  return [...rows, { name: 'outside', place: '(own field)', bitOffset: 0, ...outside, pattern, meaning }];
}

function weightRows({ report: { weights = [] } }: LinkProps): Row[] {
  return weights.map(({ subband, stream, bitOffset, bits, code, value }) => ({
    name: 'weight',
    place: `${placeOf({ subband, stream })} (own payload)`,
    ...{ bitOffset, bits, code },
    pattern: code.toString(2).padStart(bits, '0'),
    meaning: String(value),
  }));
}

/** Every field of one link's payload, and those that the report has once. */
export function ReportBits(props: LinkProps): JSX.Element {
  const { report, link } = props;
  const [listed, setListed] = useState(PAGE);
  const payload = payloadRows(props, listed + 1);
  const rows = [...payload.slice(0, listed), ...weightRows(props), ...trackedRows(props)];
  const coded = rows.some(({ meaning }) => meaning !== undefined);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
    <div class="scroll" tabIndex={0}>
      <table class="numbers fields">
        <thead>
          <tr>
            <th>Field</th>
            <th>Offset</th>
            <th>{report.lossless && !link.coding ? 'Bytes' : 'Bits'}</th>
            {coded && <th>Code</th>}
            {coded && <th class="words">Meaning</th>}
          </tr>
        </thead>
        <tbody>
          {rows.map(({ name, place, bitOffset, pattern, code, meaning }, index) => (
            <tr key={index}>
              <th scope="row" class="words">
                {name} <span class="unit">{place}</span>
              </th>
              <td>{bitOffset}</td>
              <td>
                <code>{pattern}</code>
              </td>
              {coded && <td>{code}</td>}
              {coded && <td class="words">{meaning}</td>}
            </tr>
          ))}
        </tbody>
      </table>
      {payload.length > listed && (
        <button type="button" class="link" onClick={() => setListed(listed + 4 * PAGE)}>
          Show more of the {whole(link.bits)} bits
        </button>
      )}
    </div>
  );
}
