import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Overhead } from '../../../shared/files/result/types.js';
import type { Series } from '../../medium/api/shapes.js';
import { compact, whole } from '../format.js';
import { LINK_COLORS } from '../palette.js';
import type { Line } from '../plot/line.js';
import type { Axis } from '../plot/scale.js';
import { Panel } from '../ui/panel.js';
import { RoundChart, type RoundChoice } from './rounds.js';

/** Logarithmic, since acquisition can cost a hundred rounds' worth. */
const BITS_AXIS: Axis = { label: 'Bits per round', format: (bits) => `${whole(bits)} bit`, tick: compact, log: true };

function Amount({ value }: { value: number }): JSX.Element {
  return <td title={whole(value)}>{value < 1e7 ? whole(value) : compact(value)}</td>;
}

interface Props extends RoundChoice {
  series: Series;
  overhead: Overhead | undefined;
}

export function BitsPanel({ series, overhead, ...choice }: Props): JSX.Element {
  const lines = useMemo(
    (): Line[] => [
      { label: 'Uplink', style: { color: LINK_COLORS.uplink }, values: series.feedbackBits },
      { label: 'Backhaul', style: { color: LINK_COLORS.backhaul, dash: [7, 3] }, values: series.backhaulBits },
    ],
    [series],
  );
  return (
    <Panel title="Bits by link" name="bits">
      <RoundChart y={BITS_AXIS} lines={lines} {...choice} />
      {overhead && (
        <table class="numbers">
          <thead>
            <tr>
              <th>Whole run</th>
              <th>Payload bits</th>
              <th>Wire bytes</th>
              <th>Sent</th>
              <th>Lost</th>
            </tr>
          </thead>
          <tbody>
            {(['uplink', 'backhaul', 'downlink'] as const).map((link) => (
              <tr key={link}>
                <th scope="row">{link}</th>
                <Amount value={overhead[link].payloadBits} />
                <Amount value={overhead[link].wireBytes} />
                <Amount value={overhead[link].messages} />
                <Amount value={overhead[link].dropped} />
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </Panel>
  );
}
