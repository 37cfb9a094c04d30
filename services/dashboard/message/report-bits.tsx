import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { PayloadField } from '../../../shared/radio/codebook/codebook.js';
import { whole } from '../format.js';
import { type LinkProps, reportCaption } from './spectrum.js';

const PAGE = 256;

type Bits = Pick<PayloadField, 'bitOffset' | 'bits' | 'code'>;

function valueText({ name, value }: PayloadField): string {
  if (name === 'beam') return `beam ${value}`;
  if (name === 'phase') return `${Number(value.toFixed(2))}°`;
  return name === 'amplitude' ? `${value.toPrecision(3)} × peak` : value.toExponential(name === 'norm' ? 3 : 6);
}

/** A float64 as its bytes, and any other field as its bits. */
function patternOf({ bits, bitOffset, code }: Bits, hex: string): string {
  return bits === 64
    ? hex.slice(bitOffset / 4, (bitOffset + bits) / 4)
    : bits > 0
      ? code.toString(2).padStart(bits, '0')
      : '';
}

/** Every field of one link's payload, and the report's weights. */
export function ReportBits({ report, link }: LinkProps): JSX.Element {
  const [listed, setListed] = useState(PAGE);
  const rowName = report.kind === 'ecsi' ? 'stream' : 'row';
  const row = (key: string, field: Bits, name: string, value: string): JSX.Element => (
    <tr key={key}>
      <th scope="row">{name}</th>
      <td>{field.bitOffset}</td>
      <td>
        <code>{patternOf(field, link.hex)}</code>
      </td>
      <td>{report.lossless && field.bits === 64 ? '' : field.code}</td>
      <td>{value}</td>
    </tr>
  );
  const nameOf = ({ name, row, beam }: PayloadField): string =>
    [
      name === 'beam' ? 'beam index' : name,
      row !== undefined && `${rowName} ${row}`,
      beam !== undefined && `beam ${beam}`,
    ]
      .filter(Boolean)
      .join(', ');
  return (
    <>
      <p class="note">
        {reportCaption({ report, link })} · {whole(link.bits)} bits
      </p>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it */}
      <div class="scroll" tabIndex={0}>
        <table class="numbers">
          <thead>
            <tr>
              <th>Field</th>
              <th>Bit offset</th>
              <th>{report.lossless ? 'Bytes' : 'Bits'}</th>
              <th>Code</th>
              <th>Value</th>
            </tr>
          </thead>
          <tbody>
            {link.fields
              .slice(0, listed)
              .map((field, index) => row(`field-${index}`, field, nameOf(field), valueText(field)))}
            {report.weights?.map((weight) =>
              row(
                `weight-${weight.stream}`,
                weight,
                `weight, stream ${weight.stream} (own payload)`,
                String(weight.value),
              ),
            )}
          </tbody>
        </table>
        {link.fields.length > listed && (
          <button type="button" class="link" onClick={() => setListed(listed + 4 * PAGE)}>
            Show more of the {whole(link.fields.length)} fields
          </button>
        )}
      </div>
    </>
  );
}
