import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { LinkDescription, ReportDescription } from '../../../shared/network/protocol/describe.js';
import type { Comparison } from '../../medium/api/shapes.js';
import { decibels, roundName, signed } from '../format.js';
import { INK, LINK_COLORS, SKY } from '../palette.js';
import { Chart } from '../plot/chart.js';
import type { Line } from '../plot/line.js';

const FLOOR_DB = -50;
const REPORTED = { color: SKY };
const TRUTH = { color: INK };
const SUM = { color: LINK_COLORS.backhaul, dash: [5, 3] };

export interface LinkProps {
  report: ReportDescription;
  link: LinkDescription;
}

/** The power in each beam: of one row, or of all together. */
function beamPowers(magnitudes: number[][], row: number | undefined): number[] {
  const rows = row === undefined ? magnitudes : [magnitudes[row]];
  return magnitudes[0].map((_, beam) => rows.reduce((sum, one) => sum + one[beam] ** 2, 0));
}

/** What kind of report this is, in words. */
export function reportCaption({ report, link }: LinkProps): string {
  const { differential } = link;
  return [
    `${report.kind.toUpperCase()} of ue${report.ue} on bs${link.bs}, ${roundName(report.round)}`,
    link.coding
      ? `coding ${link.coding}`
      : report.lossless
        ? 'lossless'
        : `${link.beams.length} of ${link.magnitudes[0].length} beams`,
    differential &&
      (differential.base > 0 ? `adds to the sum of ${roundName(differential.base - 1)}` : 'starts a new sum'),
    report.weights && `weights ${report.weights.map(({ value }) => value).join(', ')}`,
  ]
    .filter(Boolean)
    .join(' · ');
}

export function Spectrum({
  report,
  link,
  comparison,
}: LinkProps & { comparison: Comparison | undefined }): JSX.Element {
  const [wantedStream, setStream] = useState<number>();
  const effective = report.kind === 'ecsi';
  const stream = effective ? wantedStream : undefined;
  const lines = useMemo(() => {
    const curves: (Omit<Line, 'values'> & { magnitudes: number[][] | undefined })[] = [
      {
        label: link.differential ? 'Reported difference' : 'Report',
        style: REPORTED,
        shape: 'bars',
        magnitudes: link.magnitudes,
      },
      { label: effective ? 'True effective channel' : 'True channel', style: TRUTH, magnitudes: comparison?.truth },
      { label: 'Sum of reports', style: SUM, magnitudes: comparison?.sum },
    ];
    const known = curves.flatMap(({ magnitudes, ...line }) =>
      magnitudes ? [{ line, powers: beamPowers(magnitudes, stream) }] : [],
    );
    const peak = Math.max(...(known[1] ?? known[0]).powers) || Math.max(...known[0].powers);
    return known.map(
      ({ line, powers }): Line => ({
        ...line,
        values: powers.map((power) => (power > 0 ? 10 * Math.log10(power / peak) : null)),
      }),
    );
  }, [link, comparison, stream]);

  const errorDb = comparison?.errorDb;
  const lowestBarDb = Math.min(...Array.from(lines[0].values, (value) => value ?? 0));
  return (
    <>
      <div class="row">
        <p class="note">
          {reportCaption({ report, link })}
          {!comparison?.truth && ' · the true channel is not in memory'}
        </p>
        {effective && (
          <select
            aria-label="Stream"
            value={stream ?? ''}
            onChange={({ currentTarget: { value } }) => setStream(value === '' ? undefined : Number(value))}
          >
            <option value="">All streams</option>
            {link.magnitudes.map((_, row) => (
              <option key={row} value={row}>
                Stream {row}
              </option>
            ))}
          </select>
        )}
      </div>
      <Chart
        description={`Power in each beam: ${lines.map(({ label }) => label).join(', ')}`}
        x={{ label: 'DFT beam', format: (beam) => `beam ${beam}`, whole: true, range: (_, last) => [-0.6, last + 0.6] }}
        y={{
          label: 'Relative power (dB)',
          format: decibels,
          tick: signed,
          range: (least, greatest) => [
            Math.min(Math.max(least ?? 0, FLOOR_DB), Math.max(lowestBarDb, 2 * FLOOR_DB), -20) - 4,
            Math.max(greatest ?? 0, 0) + 2,
          ],
        }}
        xs={lines[0].values.map((_, beam) => beam)}
        lines={lines}
      >
        {errorDb !== undefined && (
          <li title="‖reported − true‖² / ‖true‖², over all streams">
            <strong>Error {decibels(errorDb)}</strong>
          </li>
        )}
      </Chart>
    </>
  );
}
