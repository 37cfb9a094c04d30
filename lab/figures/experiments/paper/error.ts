import { COLORS, type LinePlot, type PlotSeries } from '../../../plot/index.js';
import { estimate, meanOf, type Statistic } from '../../analysis/bootstrap.js';
import { about, type ClaimTest, judge } from '../../analysis/claims.js';
import { type CombinerSpace, type ErrorOverSnr, errorOverSnr } from '../../analysis/error-over-snr.js';
import { cellsOf, pointAt, subtitleOf, widened } from '../../figure.js';
import { formatEstimate } from '../../output/format.js';
import { FEEDBACKS, type Feedback, PAPER_DROPS } from '../../paper-schemes.js';
import type { Estimate, Experiment, Figure, Finding, Table } from '../../types.js';

const SNRS_DB = [0, 5, 10, 15, 20, 25, 30];
const CLOSE_DB = 0.3;
const FITTED_BEARING_DEG = 60;
const FIT_NOTE =
  "The paper does not say where the UE stands. Of 13 variants of the model, this one came closest to the paper's " +
  'figure. So it is a possible cause of the gap and no proof, and it counts toward no verdict.';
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

/** The error of CSI over that of ECSI, as a mean over SNR. */
function advantageDb({ points }: Study): Statistic {
  const gaps = points.map(({ csi, ecsi }) => ratioDb(csi.byDrop.drawn, ecsi.byDrop.drawn));
  return (counts) => gaps.reduce((sum, gap) => sum + gap(counts), 0) / gaps.length;
}

function claimTests(studies: Study[]): ClaimTest[] {
  const advantages = studies.map((study): ClaimTest => {
    const { words, paperAdvantageDb } = SPACES[study.space];
    return {
      quantity: `Error of CSI over that of ECSI, ${words}, mean over SNR`,
      paper: `about ${paperAdvantageDb} dB`,
      unit: 'dB',
      statistic: advantageDb(study),
      expected: about(paperAdvantageDb),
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

function studiesOf(drops: number, bearingDeg?: number): Study[] {
  return (['retained', 'whole'] as const).map((space) => ({
    space,
    ...errorOverSnr({ snrsDb: SNRS_DB, combiner: space, drops, bearingDeg }),
  }));
}

function drawingOf(studies: Study[], drops: number, title: string, detail: string): Pick<Figure, 'plot' | 'data'> {
  const curves = FEEDBACKS.flatMap((feedback) =>
    studies.toReversed().map((study) => ({
      study,
      feedback,
      drawn: study.points.map((point) => estimate(ratioDb(point[feedback].byDrop.drawn, study.energyByDrop), drops)),
    })),
  );
  const series = curves.flatMap(seriesOf);
  const plot: LinePlot = {
    title,
    subtitle: subtitleOf(drops, detail),
    x: { title: 'SNR (dB)', ticks: SNRS_DB },
    y: { title: 'Error relative to the effective channel (dB)', domain: widened([-16, -8], series, 1) },
    series,
  };
  return { plot, data: dataOf(curves) };
}

function fitTable(model: Study[], fitted: Study[], drops: number): Finding {
  return {
    name: 'error-fit-table',
    title: `ECSI's advantage in error, and a fit with the UE within ±${FITTED_BEARING_DEG}°`,
    note: `In dB, as a mean over SNR, with 95 % intervals. ${FIT_NOTE}`,
    table: {
      header: ['Combiner', 'Paper', 'Our model', `Fit, ±${FITTED_BEARING_DEG}°`],
      rows: model.map(({ space }, index) => [
        SPACES[space].words,
        `about ${SPACES[space].paperAdvantageDb}`,
        ...[model, fitted].map((studies) => formatEstimate(estimate(advantageDb(studies[index]), drops), 2)),
      ]),
    },
  };
}

export const error: Experiment = {
  name: 'error',
  description: 'Effective-channel error over SNR',
  defaultDrops: PAPER_DROPS,
  lastRounds: 1,
  points: [],
  evaluate({ drops }) {
    const [model, fitted] = [studiesOf(drops), studiesOf(drops, FITTED_BEARING_DEG)];
    const caption =
      'The combiner is a random unit vector, either in the span of the four singular vectors that CSI retains or in ' +
      'the whole space. The CSV splits each proposition into its beam, rank and noise terms.';
    const fitTitle = `A fit to the paper: the UE within ±${FITTED_BEARING_DEG}° of broadside`;
    return {
      figures: [
        { name: this.name, caption, ...drawingOf(model, drops, this.description, 'One link, no quantization') },
        { name: 'error-fit', caption: FIT_NOTE, ...drawingOf(fitted, drops, fitTitle, 'Not our model') },
      ],
      findings: [fitTable(model, fitted, drops)],
      claims: judge(claimTests(model), drops),
    };
  },
};
