import { COLORS, type LinePlot, type PlotSeries } from '../../../plot/index.js';
import { estimate, meanOf, type Statistic } from '../../analysis/bootstrap.js';
import { type ClaimTest, judge } from '../../analysis/claims.js';
import { type CombinerSpace, type ErrorOverSnr, errorOverSnr } from '../../analysis/error-over-snr.js';
import { cellsOf, pointAt, subtitleOf, widened } from '../../figure.js';
import { FEEDBACKS, type Feedback, PAPER_DROPS } from '../../paper-schemes.js';
import type { Estimate, Experiment, Table } from '../../types.js';

const SNRS_DB = [0, 5, 10, 15, 20, 25, 30];
const CLOSE_DB = 0.3;
const SPACES = {
  retained: { words: 'retained span', paperAdvantageDb: 2, colors: { csi: COLORS.green, ecsi: COLORS.blue } },
  whole: { words: 'whole space', paperAdvantageDb: 4, colors: { csi: COLORS.purple, ecsi: COLORS.vermilion } },
};
const PROPOSITIONS = { csi: 'Proposition 1', ecsi: 'Proposition 2' };

interface Study extends ErrorOverSnr {
  space: CombinerSpace;
}

interface Curve {
  study: Study;
  feedback: Feedback;
  /** By SNR, in dB. */
  drawn: Estimate[];
}

function toDb(ratio: number): number {
  return 10 * Math.log10(ratio);
}

function ratioDb(numerators: number[], denominators: number[]): Statistic {
  const [above, below] = [meanOf(numerators), meanOf(denominators)];
  return (counts) => toDb(above(counts) / below(counts));
}

function seriesOf({ study, feedback, drawn }: Curve): PlotSeries[] {
  const { words, colors } = SPACES[study.space];
  const color = colors[feedback];
  const name = `${feedback.toUpperCase()}, ${words}`;
  const analytic = study.points.map((point) => ({ x: point.snrDb, y: toDb(point[feedback].analytic.total) }));
  return [
    { name: `${name}: drawn`, color, dash: 'none', points: drawn.map((each, index) => pointAt(SNRS_DB[index], each)) },
    {
      name: `${name}: ${PROPOSITIONS[feedback]}`,
      color,
      dash: study.space === 'whole' ? 'dashed' : 'solid',
      marker: 'none',
      points: analytic,
    },
  ];
}

function dataOf(curves: Curve[]): Table {
  return {
    header: [
      'feedback',
      'combiner',
      'snrDb',
      'drawnDb',
      'low95',
      'high95',
      'analyticDb',
      'beamShare',
      'rankShare',
      'noiseShare',
    ],
    rows: curves.flatMap(({ study, feedback, drawn }) =>
      study.points.map((point, index) => {
        const { beam, rank, noise, total } = point[feedback].analytic;
        return [feedback, study.space, point.snrDb, ...cellsOf(drawn[index]), toDb(total), beam, rank, noise];
      }),
    ),
  };
}

function claimTests(studies: Study[]): ClaimTest[] {
  const advantages = studies.map(({ space, points }): ClaimTest => {
    const { words, paperAdvantageDb } = SPACES[space];
    const gaps = points.map(({ csi, ecsi }) => ratioDb(csi.byDrop.drawn, ecsi.byDrop.drawn));
    return {
      quantity: `Error of CSI over that of ECSI, ${words}, mean over SNR`,
      paper: `about ${paperAdvantageDb} dB`,
      unit: 'dB',
      statistic: (counts) => gaps.reduce((sum, gap) => sum + gap(counts), 0) / gaps.length,
      expected: { equals: paperAdvantageDb },
    };
  });
  const fits = FEEDBACKS.map((feedback): ClaimTest => {
    const errors = studies.flatMap(({ points }) => points.map((point) => point[feedback].byDrop));
    const gaps = errors.map(({ analytic, drawn }) => ratioDb(analytic, drawn));
    return {
      quantity: `Largest gap between ${PROPOSITIONS[feedback]} and the drawn error`,
      paper: `approximates it (read as under ${CLOSE_DB} dB)`,
      unit: 'dB',
      statistic: (counts) => Math.max(...gaps.map((gap) => Math.abs(gap(counts)))),
      expected: { below: CLOSE_DB },
    };
  });
  return [...advantages, ...fits];
}

export const error: Experiment = {
  name: 'error',
  description: 'Effective-channel error over SNR',
  defaultDrops: PAPER_DROPS,
  lastRounds: 1,
  points: [],
  evaluate({ drops }) {
    const studies = (['retained', 'whole'] as const).map((space) => ({
      space,
      ...errorOverSnr({ snrsDb: SNRS_DB, combiner: space, drops }),
    }));
    const curves = FEEDBACKS.flatMap((feedback) =>
      studies.toReversed().map((study) => ({
        study,
        feedback,
        drawn: study.points.map((point) => estimate(ratioDb(point[feedback].byDrop.drawn, study.energyByDrop), drops)),
      })),
    );
    const series = curves.flatMap(seriesOf);
    const plot: LinePlot = {
      title: this.description,
      subtitle: subtitleOf(drops, 'One link, no quantization'),
      x: { title: 'SNR (dB)', ticks: SNRS_DB },
      y: { title: 'Error relative to the effective channel (dB)', domain: widened([-16, -8], series, 1) },
      series,
    };
    const caption =
      'The combiner is a random unit vector, either in the span of the four singular vectors that CSI retains or in ' +
      'the whole space. The CSV splits each proposition into its beam, rank and noise terms.';
    return {
      figures: [{ name: this.name, caption, plot, data: dataOf(curves) }],
      claims: judge(claimTests(studies), drops),
    };
  },
};
