// A report beside what it tried to describe.

import { magnitudesOf } from '../../../shared/network/protocol/describe.js';
import { linkFormat } from '../../../shared/network/protocol/formats.js';
import type { LinkReport, Report } from '../../../shared/network/protocol/messages.js';
import type { RunSettings } from '../../../shared/network/protocol/settings.js';
import { add, normSquared, subtract } from '../../../shared/numeric/linalg/elementwise.js';
import type { Matrix } from '../../../shared/numeric/linalg/matrix.js';
import type { Comparison } from './shapes.js';

/** What is known of a report from when its UE sent it. The maps are by BS. */
export interface Original {
  kind: Report['kind'];
  /** Empty for a report that was read from a capture. */
  truths: Map<number, Matrix>;
  /** The sums that a differential report makes. One is missing if the sum that it adds to was not kept. */
  sums: Map<number, Matrix>;
}

function rowsOf(link: LinkReport, report: Report, settings: RunSettings): Matrix {
  const { codebook, rows } = linkFormat(settings, report);
  return codebook.unpack(link, rows);
}

/** A small matrix shares its memory with many others, and keeping it would keep them all. */
function detached(matrix: Matrix): Matrix {
  return { ...matrix, data: matrix.data.slice() };
}

/** `earlier` finds this UE's report of an earlier round. */
export function originalOf(
  report: Report,
  settings: RunSettings,
  truth: ((bs: number) => Matrix) | undefined,
  earlier: (round: number) => Original | undefined,
): Original {
  const original: Original = { kind: report.kind, truths: new Map(), sums: new Map() };
  const differential = report.kind === 'ecsi' && settings.feedbackScheme === 'differential';
  for (const link of report.links) {
    if (truth) original.truths.set(link.bs, detached(truth(link.bs)));
    if (!differential) continue;
    // A sum's name is its round + 1, and 0 is the empty sum.
    const base = link.base > 0 ? earlier(link.base - 1)?.sums.get(link.bs) : undefined;
    if (link.base > 0 && !base) continue;
    const difference = rowsOf(link, report, settings);
    original.sums.set(link.bs, detached(base ? add(base, difference) : difference));
  }
  return original;
}

/** The energy of the difference once each reported row has been turned to the phase that fits best. */
function errorBarPhase(reported: Matrix, truth: Matrix): number {
  const [a, b, length] = [reported.data, truth.data, 2 * truth.cols];
  let overlap = 0;
  for (let start = 0; start < b.length; start += length) {
    let [real, imaginary] = [0, 0];
    for (let i = start; i < start + length; i += 2) {
      real += a[i] * b[i] + a[i + 1] * b[i + 1];
      imaginary += a[i] * b[i + 1] - a[i + 1] * b[i];
    }
    overlap += Math.hypot(real, imaginary);
  }
  return normSquared(reported) + normSquared(truth) - 2 * overlap;
}

/** A standard PMI gives a direction without a phase, which a precoder does not need, so that is no error. */
function relativeErrorDb(reported: Matrix, truth: Matrix, isPmi: boolean): number | undefined {
  const error = isPmi ? errorBarPhase(reported, truth) : normSquared(subtract(reported, truth));
  const errorDb = 10 * Math.log10(error / normSquared(truth));
  return Number.isFinite(errorDb) ? errorDb : undefined;
}

/** CSI rows are singular vectors, which match the channel only in the power of each beam, so they get no error. */
export function compareLinks(report: Report, original: Original, settings: RunSettings): Comparison[] {
  const isPmi = linkFormat(settings, report).codebook.pmiBits !== undefined;
  return report.links.map((link) => {
    const truth = original.truths.get(link.bs);
    const sum = original.sums.get(link.bs);
    // What a payload of any other coding stands for is known only to its decoder.
    const reported = settings.feedbackScheme === 'plain' ? rowsOf(link, report, settings) : sum;
    return {
      ue: report.ue,
      bs: link.bs,
      round: report.round,
      truth: truth && magnitudesOf(truth),
      sum: sum && magnitudesOf(sum),
      errorDb: report.kind === 'ecsi' && reported && truth ? relativeErrorDb(reported, truth, isPmi) : undefined,
    };
  });
}
