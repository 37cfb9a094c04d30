import { WEIGHT_BITS } from '../../radio/codebook/index.js';
import { builtInCoding, combinerCodebook, linkBits, linkFormat, weightCount } from './formats.js';
import type { Body, LinkName, Message, Report, Share } from './messages.js';
import type { RunSettings } from './settings.js';

const REAL_BITS = 64;

/** A request to repeat or to resynchronize is four 16-bit fields at most. */
const REQUEST_BITS = 64;

/** The link whose overhead a message counts toward. `control` messages only run the emulator. */
export function linkOf({ from, to, body }: Message): LinkName | 'control' {
  switch (body.type) {
    case 'report':
    case 'sounding':
    case 'soundingReception':
      return 'uplink';
    case 'transmission':
    case 'reception':
    case 'reportRequest':
      return 'downlink';
    case 'resync':
      return to?.role === 'ue' ? 'downlink' : 'backhaul';
    default:
      return from && to ? 'backhaul' : 'control';
  }
}

/** The bits that a real network would carry, headers aside. Pilots are known signals and carry none. */
export function payloadBits(body: Body, settings: RunSettings): number {
  switch (body.type) {
    case 'report':
      return bitsOfReport(body, settings);
    case 'forward':
      return bitsOfReports(body.reports, settings);
    case 'iteration':
      return body.shares.reduce((sum, share) => sum + bitsOfShare(share), bitsOfReports(body.reports, settings));
    case 'precoderUpdate':
      return body.precoding.precoders.data.length * REAL_BITS;
    case 'reportRequest':
    case 'resync':
    case 'iterationQuery':
    case 'iterationPending':
      return REQUEST_BITS;
    default:
      return 0;
  }
}

/** The part of a report that is standard PMIs. Undefined where it has none. */
export function pmiBits(report: Report, settings: RunSettings): number | undefined {
  const { codebook, rows } = linkFormat(settings, report);
  if (!codebook.pmiBits || !builtInCoding(settings, report.kind)) return undefined;
  return report.links.reduce((sum, link) => sum + (codebook.pmiBits?.(link, rows) ?? 0), 0);
}

/** A UE that chooses its streams says how many in ⌈log2 S⌉ bits, unless a PMI states its rank. */
export function streamCountBits(report: Report, settings: RunSettings): number {
  const unsaid = report.streams === undefined || report.links.length === 0 || pmiBits(report, settings) !== undefined;
  return unsaid ? 0 : Math.ceil(Math.log2(settings.streams));
}

export function combinerBits({ streams }: Report, settings: RunSettings): number {
  return combinerCodebook(settings).fixedBits?.(streams ?? settings.streams) ?? 0;
}

function bitsOfReport(report: Report, settings: RunSettings): number {
  const format = linkFormat(settings, report);
  let bits = streamCountBits(report, settings);
  if (report.weights?.length) bits += WEIGHT_BITS * weightCount(settings, report);
  if (report.combiners?.length) bits += combinerBits(report, settings);
  if (report.outside !== undefined) bits += settings.normBits;
  for (const link of report.links) bits += linkBits(link, format);
  return bits;
}

function bitsOfReports(reports: readonly Report[], settings: RunSettings): number {
  return reports.reduce((sum, report) => sum + bitsOfReport(report, settings), 0);
}

/** A Hermitian R × R matrix is R² real numbers. */
function bitsOfShare({ covariance, signal }: Share): number {
  return (covariance.rows * covariance.cols + (signal?.data.length ?? 0)) * REAL_BITS;
}
