// How the reports of a run are laid out.
import { ProtocolError } from '../../errors.js';
import { linearArray } from '../../radio/array/panel.js';
import { CODEBOOKS, type Codebook, type Packed } from '../../radio/codebook/index.js';
import { CODINGS, type Coding, type LinkFormat } from '../../radio/feedback/index.js';
import type { Report, ReportKind } from './messages.js';
import type { RunSettings } from './settings.js';

/** What a report's layout depends on, besides the settings. */
export type ReportShape = Pick<Report, 'kind' | 'streams'>;

/** What a BS measures from uplink pilots travels as a lossless CSI report. */
export function isLossless({ lossless, srs }: RunSettings, kind: ReportKind): boolean {
  return lossless || (kind === 'csi' && srs);
}

function codebookOf(settings: RunSettings, kind: ReportKind): Codebook {
  const { bsAntennas, panel = linearArray(bsAntennas), subbands = 1, rank, noiseW, bsPowerW } = settings;
  const name = isLossless(settings, kind) ? 'lossless' : (settings.codebook ?? 'paper');
  if (!Object.hasOwn(CODEBOOKS, name)) throw new ProtocolError(`This version knows no codebook named ${name}.`);
  const unit = Math.sqrt((kind === 'csi' ? noiseW : 1) / bsPowerW);
  return CODEBOOKS[name](settings, { kind, panel, subbands, maxRows: rank, unit });
}

function usualRows({ streams, rank, srs, ueAntennas }: RunSettings, kind: ReportKind): number {
  if (kind === 'ecsi') return streams;
  return srs ? ueAntennas : rank;
}

/** By kind, and by the number of streams that the report states, or 0. */
const cache = new WeakMap<RunSettings, Record<ReportKind, LinkFormat[]>>();

/** The same object for the same layout. */
export function linkFormat(settings: RunSettings, { kind, streams }: ReportShape): LinkFormat {
  let formats = cache.get(settings);
  if (!formats) {
    formats = { csi: [], ecsi: [] };
    cache.set(settings, formats);
  }
  formats[kind][streams ?? 0] ??= {
    subbands: settings.subbands ?? 1,
    rows: streams ?? usualRows(settings, kind),
    antennas: settings.bsAntennas,
    codebook: codebookOf(settings, kind),
    options: JSON.parse(settings.optionsJson ?? '{}'),
  };
  return formats[kind][streams ?? 0];
}

/** Undefined for a plug-in's coding, whose payloads only that plug-in can read. */
export function builtInCoding({ feedbackScheme }: RunSettings, kind: ReportKind): Coding | undefined {
  if (kind === 'csi') return CODINGS.plain;
  return Object.hasOwn(CODINGS, feedbackScheme) ? CODINGS[feedbackScheme] : undefined;
}

export function linkBits({ bitCount }: Packed, { codebook, rows }: LinkFormat): number {
  return bitCount ?? codebook.fixedBits?.(rows) ?? 0;
}

/** How many rate weights a report has, if it has any. */
export function weightCount({ subbands = 1, streams }: RunSettings, report: ReportShape): number {
  return subbands * (report.streams ?? streams);
}
