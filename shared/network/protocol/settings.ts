import type { Panel } from '../../radio/array/panel.js';
import type { CodebookKeys } from '../../radio/codebook/codebook.js';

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

  subbands?: number;
  panel?: Panel;
  chooseStreams?: boolean;
  whiten?: boolean;
  codebook?: string;
  nr?: CodebookKeys['nr'];
  design?: string;
  fullPower?: boolean;
  optionsJson?: string;
  tracking?: { cycles: number; fair: boolean; steps?: number };
}
