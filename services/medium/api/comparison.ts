// A report beside what it tried to describe.
import { decodeReport, expandBeams } from '../../../shared/codebook/index.js';
import { normSquared } from '../../../shared/linalg/elementwise.js';
import type { Matrix } from '../../../shared/linalg/matrix.js';
import { magnitudesOf } from '../../../shared/protocol/describe.js';
import type { LinkReport, Report } from '../../../shared/protocol/messages.js';
import { type RunSettings, reportFormat } from '../../../shared/protocol/settings.js';
import type { Comparison } from './shapes.js';

/** What is known of a report from when its UE sent it. */
export interface Original {
  kind: Report['kind'];
  truth?: (bs: number) => Matrix;
  /** By BS, the sums that a differential report makes. One is missing if the sum that it adds to was not kept. */
  sums?: Map<number, Matrix>;
}

function rowsOf(link: LinkReport, { kind }: Report, settings: RunSettings): Matrix {
  return expandBeams(decodeReport(link.payload, reportFormat(settings, kind)), settings.bsAntennas);
}

/** `sumOf` finds the sum that this UE's report of an earlier round made on a link. */
export function differentialSums(
  report: Report,
  settings: RunSettings,
  sumOf: (round: number, bs: number) => Matrix | undefined,
): Original['sums'] {
  if (report.kind !== 'ecsi' || settings.feedbackScheme !== 'differential') return undefined;
  const sums = new Map<number, Matrix>();
  for (const link of report.links) {
    // A sum's name is its round + 1, and 0 is the empty sum.
    const base = link.base > 0 ? sumOf(link.base - 1, link.bs) : undefined;
    if (link.base > 0 && !base) continue;
    const sum = rowsOf(link, report, settings);
    if (base) for (let at = 0; at < sum.data.length; at++) sum.data[at] += base.data[at];
    sums.set(link.bs, sum);
  }
  return sums;
}

function relativeErrorDb(reported: Matrix, truth: Matrix): number | undefined {
  const error = truth.data.reduce((sum, part, at) => sum + (reported.data[at] - part) ** 2, 0);
  const errorDb = 10 * Math.log10(error / normSquared(truth));
  return Number.isFinite(errorDb) ? errorDb : undefined;
}

/** CSI rows are singular vectors, which match the channel only in the power of each beam, so they get no error. */
export function compareLinks(report: Report, original: Original, settings: RunSettings): Comparison[] {
  return report.links.map((link) => {
    const truth = original.truth?.(link.bs);
    const sum = original.sums?.get(link.bs);
    // What a payload of any other coding stands for is known only to its decoder.
    const reported = settings.feedbackScheme === 'plain' ? rowsOf(link, report, settings) : sum;
    return {
      ue: report.ue,
      bs: link.bs,
      round: report.round,
      truth: truth && magnitudesOf(truth),
      sum: sum && magnitudesOf(sum),
      errorDb: report.kind === 'ecsi' && reported && truth ? relativeErrorDb(reported, truth) : undefined,
    };
  });
}
