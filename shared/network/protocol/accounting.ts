import { reportBits, WEIGHT_BITS } from '../../radio/codebook/index.js';
import type { Body, LinkName, Message, Report, Share } from './messages.js';
import { type RunSettings, reportFormat } from './settings.js';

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

function bitsOfReport(report: Report, settings: RunSettings): number {
  const weightBits = report.weights?.length ? WEIGHT_BITS * settings.streams : 0;
  return report.links.length * reportBits(reportFormat(settings, report.kind)) + weightBits;
}

function bitsOfReports(reports: readonly Report[], settings: RunSettings): number {
  return reports.reduce((sum, report) => sum + bitsOfReport(report, settings), 0);
}

/** A Hermitian R × R matrix is R² real numbers. */
function bitsOfShare({ covariance, signal }: Share): number {
  return (covariance.rows ** 2 + (signal?.data.length ?? 0)) * REAL_BITS;
}
