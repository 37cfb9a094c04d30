import type { ReportFormat } from '../../radio/codebook/index.js';
import type { ReportKind } from './messages.js';

/** What a node knows of a run. `RunSettings` in control.proto describes the fields. */
export interface RunSettings {
  bsCount: number;
  ueCount: number;
  bsAntennas: number;
  ueAntennas: number;
  streams: number;
  serving: readonly number[];
  bsPowerW: number;
  uePowerW: number;
  noiseW: number;

  csiRsLength: number;
  dmrsLength: number;
  srsLength: number;
  idealPilots: boolean;
  csiRsPorts: boolean;
  srs: boolean;

  beams: number;
  rank: number;
  amplitudeBits: number;
  phaseBits: number;
  normBits: number;
  lossless: boolean;
  weighted: boolean;
  interferers: number;
  feedbackScheme: string;

  ecsi: boolean;
  joint: boolean;
  centralized: boolean;
  csiIterations: number;
  identityStart: boolean;
  startKey: number;

  roundNs: number;
  uplinkRetryNs: number;
}

/** The layout of a link's payload. What a BS measures from uplink pilots travels as a lossless CSI report. */
export function reportFormat(settings: RunSettings, kind: ReportKind): ReportFormat {
  const sounded = kind === 'csi' && settings.srs;
  const lossless = settings.lossless || sounded;
  const csiRows = sounded ? settings.ueAntennas : settings.rank;
  return {
    antennas: settings.bsAntennas,
    beams: lossless ? settings.bsAntennas : settings.beams,
    rows: kind === 'csi' ? csiRows : settings.streams,
    amplitudeBits: settings.amplitudeBits,
    phaseBits: settings.phaseBits,
    normBits: settings.normBits,
    unit: Math.sqrt((kind === 'csi' ? settings.noiseW : 1) / settings.bsPowerW),
    lossless,
  };
}
