// A report beside what it tried to describe.

import type { MessageRecord } from '../../../shared/files/result/observer.js';
import { magnitudesOf } from '../../../shared/network/protocol/describe.js';
import { builtInCoding, linkFormat } from '../../../shared/network/protocol/formats.js';
import type { Report } from '../../../shared/network/protocol/messages.js';
import type { RunSettings } from '../../../shared/network/protocol/settings.js';
import { normSquared, subtract } from '../../../shared/numeric/linalg/elementwise.js';
import type { Matrix } from '../../../shared/numeric/linalg/matrix.js';
import type { ChainedDecoder } from '../../../shared/radio/feedback/coding.js';
import { fromColumns } from '../../../shared/radio/feedback/tracked/columns.js';
import { LinkState } from './messages/link-state.js';
import type { Comparison } from './shapes.js';

/** What the objects of a matrix take, beyond its contents. */
export const MATRIX_BYTES = 300;

/** A tracked link's decoder takes about as much as so many of its channels. */
const DECODER_MATRICES = 5;

interface OriginalLink {
  truth?: Matrix;
  predicted?: Matrix;
  /** Missing if the state that the report builds on was not kept. */
  state?: LinkState;
}

/** What is known of a report from when its UE sent it. A capture holds neither truths nor predictions. */
export interface Original {
  kind: Report['kind'];
  /** By BS. */
  links: Map<number, OriginalLink>;
  /** Its memory, estimated. */
  bytes: number;
}

/** A small matrix shares its memory with many others, and keeping it would keep them all. */
function detached(matrix: Matrix | undefined): Matrix | undefined {
  return matrix && { ...matrix, data: matrix.data.slice() };
}

/** `earlier` finds this UE's report of an earlier round. */
export function originalOf(
  report: Report,
  settings: RunSettings,
  known: Pick<MessageRecord, 'truth' | 'predicted'>,
  earlier: (round: number) => Original | undefined,
): Original {
  const original: Original = { kind: report.kind, links: new Map(), bytes: 0 };
  const [coding, format] = [builtInCoding(settings, report.kind), linkFormat(settings, report)];
  const matrixBytes = MATRIX_BYTES + 16 * format.subbands * format.rows * format.antennas;
  for (const link of report.links) {
    const { bs, base } = link;
    const [truth, predicted] = [detached(known.truth?.(bs)), detached(known.predicted?.(bs))];
    let state: LinkState | undefined;
    // A state's name is its round + 1, and 0 is the empty state.
    if (base > 0)
      state = earlier(base - 1)
        ?.links.get(bs)
        ?.state?.next(link);
    else if (coding?.chained) state = LinkState.first(link, coding.decoder(format) as ChainedDecoder, report.ue + bs);
    original.links.set(bs, { truth, predicted, state });
    for (const matrix of [truth, predicted]) if (matrix) original.bytes += MATRIX_BYTES + matrix.data.byteLength;
    if (state?.isCheckpoint) original.bytes += DECODER_MATRICES * matrixBytes;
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
export function compareLinks(report: Report, original: Original | undefined, settings: RunSettings): Comparison[] {
  const { ue, round, kind } = report;
  const { codebook, rows } = linkFormat(settings, report);
  const coding = builtInCoding(settings, kind);
  const overSubbands = (matrix: Matrix | undefined): Matrix | undefined =>
    matrix && kind === 'tracked' ? fromColumns(matrix, settings.subbands ?? 1) : matrix;
  return report.links.map((link) => {
    const { truth, predicted, state } = (original?.kind === kind && original.links.get(link.bs)) || {};
    // What the payload of a plug-in's coding stands for is known only to its decoder.
    const payload = overSubbands(coding && codebook.unpack(link, rows));
    const sum = overSubbands(state?.rows());
    const reported = coding?.chained ? sum : payload;
    const isPmi = codebook.pmiBits !== undefined;
    return {
      ...{ ue, bs: link.bs, round },
      truth: truth && magnitudesOf(truth),
      sum: sum && magnitudesOf(sum),
      difference: kind === 'tracked' && payload ? magnitudesOf(payload) : undefined,
      predicted: predicted && magnitudesOf(predicted),
      errorDb: kind !== 'csi' && reported && truth ? relativeErrorDb(reported, truth, isPmi) : undefined,
      predictionErrorDb: predicted && truth && relativeErrorDb(predicted, truth, false),
    };
  });
}
