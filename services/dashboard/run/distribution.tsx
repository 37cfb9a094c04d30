import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { ueRates } from '../../../shared/files/result/text.js';
import type { Overview } from '../../medium/api/shapes.js';
import type { Trace } from '../data/use-traces.js';
import { decibels, rateText, roundName, runLabel } from '../format.js';
import { Chart } from '../plot/chart.js';
import type { Line } from '../plot/line.js';
import { type Axis, fromZero } from '../plot/scale.js';
import { Select } from '../ui/controls.js';
import { Panel } from '../ui/panel.js';
import { NO_ROUNDS } from './rounds.js';

type Kind = 'stream' | 'UE' | 'SINR';

interface Curves {
  x: Axis;
  xs: number[];
  lines: Line[];
}

/** For each rate that any run has, the percentage of each run's rates that are at most as large. */
function rateCurves(traces: readonly Trace[], kind: Kind): Curves {
  const samples = traces.flatMap(({ run, style, round }) => {
    if (!round) return [];
    const sorted = (kind === 'UE' ? ueRates(round) : round.streamRates.flat()).sort((a, b) => a - b);
    return [{ label: `${runLabel(run)}, ${roundName(round.round)}`, style, sorted }];
  });
  const xs = [...new Set([0, ...samples.flatMap(({ sorted }) => sorted)])].sort((a, b) => a - b);
  const lines = samples.map(({ sorted, ...key }): Line => {
    let below = 0;
    const values = xs.map((rate) => {
      while (sorted[below] <= rate) below++;
      return (100 * below) / sorted.length;
    });
    return { ...key, shape: 'steps', values };
  });
  return {
    x: { label: `Rate of a ${kind} (bit/s/Hz)`, format: (rate) => `≤ ${rateText(rate)}`, range: fromZero },
    xs,
    lines,
  };
}

/** A result holds the percentiles of its last round only. */
function sinrCurves({ run, style }: Trace, percentilesDb: number[]): Curves {
  const values = percentilesDb.map((_, index) => (100 * index) / (percentilesDb.length - 1));
  return {
    x: { label: 'SINR of a stream (dB)', format: (sinrDb) => `≤ ${decibels(sinrDb)}` },
    xs: percentilesDb,
    lines: [{ label: `${runLabel(run)}, ${run.finishedAt ? roundName(run.round) : 'newest round'}`, style, values }],
  };
}

export function DistributionPanel({ traces, overview }: { traces: readonly Trace[]; overview: Overview }): JSX.Element {
  const { sinrDb } = overview;
  const [kind, setKind] = useState<Kind>('stream');
  const curves = useMemo(
    () => (kind === 'SINR' && sinrDb?.length ? sinrCurves(traces[0], sinrDb) : rateCurves(traces, kind)),
    [traces, kind, sinrDb],
  );
  const kinds: [Kind, string][] = [
    ['stream', 'Streams'],
    ['UE', 'UEs'],
  ];
  if (sinrDb?.length) kinds.push(['SINR', 'SINR']);
  return (
    <Panel
      title="Distribution"
      name="distribution"
      tools={<Select label="Distribution of" options={kinds} value={kind} onChange={setKind} />}
    >
      {curves.lines.length === 0 ? (
        NO_ROUNDS
      ) : (
        <Chart
          description={`Cumulative distribution: ${curves.x.label}`}
          y={{ label: 'Cumulative share (%)', format: (share) => `${share.toFixed(1)} %`, range: () => [0, 101] }}
          {...curves}
        />
      )}
    </Panel>
  );
}
