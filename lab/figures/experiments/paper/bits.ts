import type { LinePlot, PlotSeries } from '../../../plot/index.js';
import {
  FEEDBACK_BITS_AXIS,
  feedbackBitsUpTo,
  pointAt,
  SUM_RATE_AXIS,
  subtitleOf,
  sumRateOverBits,
  tableOf,
} from '../../figure.js';
import { PAPER_DROPS, paperPoints, resultOf, SCOPES } from '../../paper-schemes.js';
import type { Experiment } from '../../types.js';

const CSI_BEAMS = [4, 8, 12, 16];
const ECSI_CURVES = [
  { beams: 4, dash: 'dotted' },
  { beams: 8, dash: 'solid' },
  { beams: 16, dash: 'dashed' },
] as const;

export const bits: Experiment = {
  name: 'bits',
  description: 'Sum rate against feedback bits',
  defaultDrops: PAPER_DROPS,
  lastRounds: 1,
  points: CSI_BEAMS.flatMap((beams) => paperPoints({ 'feedback.beams': beams })),
  evaluate(measurements) {
    const ecsi = SCOPES.flatMap((scope) =>
      ECSI_CURVES.map(({ beams, dash }): PlotSeries => {
        const scheme = `ecsi-${scope}` as const;
        const points = sumRateOverBits(resultOf(measurements, scheme, { 'feedback.beams': beams }).run);
        return { name: `${scheme.toUpperCase()}, L = ${beams}`, scheme, dash, marker: 'none', points };
      }),
    );
    const csi = SCOPES.map((scope): PlotSeries => {
      const scheme = `csi-${scope}` as const;
      const results = CSI_BEAMS.map((beams) => resultOf(measurements, scheme, { 'feedback.beams': beams }));
      const points = results.map(({ run, sumRate }) => pointAt(feedbackBitsUpTo(run, 0), sumRate));
      return { name: `${scheme.toUpperCase()}, L = ${CSI_BEAMS.join(', ')}`, scheme, points };
    });
    const plot: LinePlot = {
      title: this.description,
      subtitle: subtitleOf(measurements.drops, 'Rounds 0 to 15'),
      x: FEEDBACK_BITS_AXIS,
      y: SUM_RATE_AXIS,
      series: [...csi, ...ecsi],
    };
    const caption =
      'Not in the paper. A CSI scheme reports once, and can spend more bits only on more beams. ' +
      'An ECSI scheme starts from that point, and spends as much again in every round.';
    return { figures: [{ name: this.name, caption, plot, data: tableOf(plot, 'feedbackBits', 'meanSumRate') }] };
  },
};
