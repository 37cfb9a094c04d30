// How the reports of a run are laid out.

import { ProtocolError } from '../../errors.js';
import { linearArray } from '../../radio/array/panel.js';
import type { LinkShape } from '../../radio/codebook/codebook.js';
import { CODEBOOKS, type Codebook, type Packed } from '../../radio/codebook/index.js';
import { CODINGS, type Coding, type LinkFormat } from '../../radio/feedback/index.js';
import { tracked } from '../../radio/feedback/tracked/index.js';
import type { Report, ReportKind } from './messages.js';
import type { RunSettings } from './settings.js';

/** What a report's layout depends on, besides the settings. */
export type ReportShape = Pick<Report, 'kind' | 'streams'>;

/** What a BS measures from uplink pilots travels as a lossless CSI report. */
export function isLossless({ lossless, srs }: RunSettings, kind: ReportKind): boolean {
  return lossless || (kind === 'csi' && srs);
}

function codebookOf(settings: RunSettings, name: string, shape: LinkShape): Codebook {
  if (!Object.hasOwn(CODEBOOKS, name)) throw new ProtocolError(`This version knows no codebook named ${name}.`);
  return CODEBOOKS[name](settings, shape);
}

/** A tracked link is N × (F·M), over delays and beams, and so has one subband's layout. */
function layOut(settings: RunSettings, { kind, streams }: ReportShape): LinkFormat {
  const { bsAntennas, ueAntennas, subbands: bandSubbands = 1, rank, noiseW, bsPowerW, srs, tracking } = settings;
  const tracks = kind === 'tracked';
  const [subbands, antennas] = tracks ? [1, bandSubbands * bsAntennas] : [bandSubbands, bsAntennas];
  const rows = { csi: streams ?? (srs ? ueAntennas : rank), ecsi: streams ?? settings.streams, tracked: ueAntennas }[
    kind
  ];
  const codebook = codebookOf(settings, isLossless(settings, kind) ? 'lossless' : (settings.codebook ?? 'paper'), {
    kind: kind === 'ecsi' ? 'ecsi' : 'csi',
    panel: (!tracks && settings.panel) || linearArray(antennas),
    subbands,
    maxRows: tracks ? rows : rank,
    unit: Math.sqrt((kind === 'ecsi' ? 1 : noiseW) / bsPowerW),
  });
  return {
    subbands,
    rows,
    antennas,
    codebook,
    options: JSON.parse(settings.optionsJson ?? '{}'),
    cycles: tracking?.cycles,
  };
}

interface Formats extends Record<ReportKind, LinkFormat[]> {
  combiners?: Codebook;
}

const cache = new WeakMap<RunSettings, Formats>();

function formatsOf(settings: RunSettings): Formats {
  let formats = cache.get(settings);
  if (!formats) {
    formats = { csi: [], ecsi: [], tracked: [] };
    cache.set(settings, formats);
  }
  return formats;
}

/** The same object for the same layout. */
export function linkFormat(settings: RunSettings, shape: ReportShape): LinkFormat {
  const byStreams = formatsOf(settings)[shape.kind];
  byStreams[shape.streams ?? 0] ??= layOut(settings, shape);
  return byStreams[shape.streams ?? 0];
}

/** For `Report.combiners`, with a row for each stream. */
export function combinerCodebook(settings: RunSettings): Codebook {
  const { ueAntennas, streams, noiseW, lossless } = settings;
  const formats = formatsOf(settings);
  formats.combiners ??= codebookOf(settings, lossless ? 'lossless' : 'dense', {
    kind: 'csi',
    panel: linearArray(ueAntennas),
    subbands: 1,
    maxRows: streams,
    unit: 1 / Math.sqrt(noiseW),
  });
  return formats.combiners;
}

/** Undefined for a plug-in's coding, whose payloads only that plug-in can read. */
export function builtInCoding({ feedbackScheme }: RunSettings, kind: ReportKind): Coding | undefined {
  if (kind !== 'ecsi') return kind === 'csi' ? CODINGS.plain : tracked;
  return Object.hasOwn(CODINGS, feedbackScheme) ? CODINGS[feedbackScheme] : undefined;
}

export function linkBits({ bitCount }: Packed, { codebook, rows }: LinkFormat): number {
  return bitCount ?? codebook.fixedBits?.(rows) ?? 0;
}

/** How many rate weights a report has, if it has any. */
export function weightCount({ subbands = 1, streams }: RunSettings, report: ReportShape): number {
  return subbands * (report.streams ?? streams);
}
