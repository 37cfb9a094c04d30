import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type uPlot from 'uplot';
import type { Overhead } from '../../../shared/files/result/types.js';
import type { Series } from '../../medium/api/shapes.js';
import { compact, whole } from '../format.js';
import { LINK_COLORS } from '../palette.js';
import { type Axis, Chart, type Line } from '../plot/chart.js';
import { Panel, Swatch } from '../ui/panel.js';
import { NO_ROUNDS, ROUND_AXIS } from './rates.js';

const STYLES = {
  uplink: { color: LINK_COLORS.uplink, dash: [] },
  backhaul: { color: LINK_COLORS.backhaul, dash: [7, 3] },
};

const LINES: readonly Line[] = [
  { label: 'Uplink', style: STYLES.uplink },
  { label: 'Backhaul', style: STYLES.backhaul },
];

/** Logarithmic, since acquisition can cost a hundred rounds' worth. */
const BITS_AXIS: Axis = {
  label: 'Bits per round',
  format: (bits) => `${whole(bits)} bit`,
  tick: compact,
  log: true,
  range: (least, greatest) => [
    10 ** Math.floor(Math.log10(least ?? 100) - 0.1),
    10 ** Math.ceil(Math.log10(greatest ?? 100) + 0.1),
  ],
};

function Amount({ value }: { value: number }): JSX.Element {
  return <td title={whole(value)}>{value < 1e7 ? whole(value) : compact(value)}</td>;
}

export function BitsPanel({ series, overhead }: { series: Series; overhead: Overhead | undefined }): JSX.Element {
  const data = useMemo((): uPlot.AlignedData => {
    const onLogScale = (bits: number[]): (number | null)[] => bits.map((count) => count || null);
    return [series.sumRate.map((_, round) => round), onLogScale(series.feedbackBits), onLogScale(series.backhaulBits)];
  }, [series]);
  return (
    <Panel title="Bits by link" area="bits">
      {data[0].length === 0 ? (
        NO_ROUNDS
      ) : (
        <Chart description="Payload bits against the round" x={ROUND_AXIS} y={BITS_AXIS} lines={LINES} data={data} />
      )}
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
                <th scope="row">
                  {link} {link !== 'downlink' && <Swatch {...STYLES[link]} />}
                </th>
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
