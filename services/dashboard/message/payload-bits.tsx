import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { whole } from '../format.js';
import { type LinkProps, reportCaption } from './spectrum.js';

const ROW_BITS = 32;
const PAGE_BITS = 256 * ROW_BITS;

function bitsFrom(offset: number, { hex, bits }: LinkProps['link']): string {
  const digits = [...hex.slice(offset / 4, (offset + ROW_BITS) / 4)];
  const pattern = digits.map((digit) => Number.parseInt(digit, 16).toString(2).padStart(4, '0')).join('');
  return pattern.slice(0, bits - offset).replace(/.{8}(?=.)/g, '$& ');
}

/** The payload of a plug-in's coding, whose fields only the plug-in knows. */
export function PayloadBits({ report, link }: LinkProps): JSX.Element {
  const [listed, setListed] = useState(PAGE_BITS);
  const offsets = Array.from({ length: Math.ceil(Math.min(link.bits, listed) / ROW_BITS) }, (_, row) => row * ROW_BITS);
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
              <th>Bits</th>
              <th>Bit offset</th>
            </tr>
          </thead>
          <tbody>
            {offsets.map((offset) => (
              <tr key={offset}>
                <th scope="row">
                  <code>{bitsFrom(offset, link)}</code>
                </th>
                <td>{offset}</td>
              </tr>
            ))}
          </tbody>
        </table>
        {link.bits > listed && (
          <button type="button" class="link" onClick={() => setListed(listed + 4 * PAGE_BITS)}>
            Show more bits
          </button>
        )}
      </div>
    </>
  );
}
