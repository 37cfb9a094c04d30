// What TS 38.214 allows a report to be configured with. It runs in a browser.
import type { CodebookKeys } from '../codebook.js';

export const NR_CODEBOOKS = ['type1', 'type2', 'etype2'] as const;
export type NrCodebookName = (typeof NR_CODEBOOKS)[number];

export type NrKeys = NonNullable<CodebookKeys['nr']>;

export const NR_DEFAULTS: NrKeys = {
  beams: 4,
  phases: 8,
  subbandAmplitude: true,
  combination: 6,
  precodersPerSubband: 1,
};

/** Type II reads `beams`, `phases` and `subbandAmplitude`, and enhanced Type II the other two of `NrKeys`. */
export interface NrConfig extends NrKeys {
  codebook: NrCodebookName;
  /** N1. */
  columns: number;
  /** N2. */
  rows: number;
  /** N3, the precoders in a report. */
  subbands: number;
  /** Ranks 1 to this are allowed. */
  maxRank: number;
}

/** Table 5.2.2.2.1-2, as N1 × N2. */
export const PANELS = '2×1, 2×2, 4×1, 3×2, 6×1, 4×2, 8×1, 4×3, 6×2, 12×1, 4×4, 8×2, 16×1'.split(', ');

/** Table 5.2.2.2.5-1: L, p at ranks 1 and 2, p at ranks 3 and 4, and β. */
const COMBINATIONS = [
  [2, 1 / 4, 1 / 8, 1 / 4],
  [2, 1 / 4, 1 / 8, 1 / 2],
  [4, 1 / 4, 1 / 8, 1 / 4],
  [4, 1 / 4, 1 / 8, 1 / 2],
  [4, 1 / 4, 1 / 4, 3 / 4],
  [4, 1 / 2, 1 / 4, 1 / 2],
  [6, 1 / 4, 0, 1 / 2],
  [6, 1 / 4, 0, 3 / 4],
] as const;

export const MAX_SUBBANDS = 19;

/** The oversampling of the beams along the columns. */
export const O1 = 4;

/** O2, along the rows. */
export function rowOversampling({ rows }: NrConfig): number {
  return rows > 1 ? 4 : 1;
}

/** L, in both Type II codebooks. */
export function beamCount({ codebook, beams, combination }: NrConfig): number {
  return codebook === 'etype2' ? COMBINATIONS[combination - 1][0] : beams;
}

/** M, the delay taps of a layer in enhanced Type II. */
export function tapCount({ combination, subbands, precodersPerSubband }: NrConfig, rank: number): number {
  return Math.ceil((COMBINATIONS[combination - 1][rank < 3 ? 1 : 2] * subbands) / precodersPerSubband);
}

/** K0, the most non-zero coefficients of a layer. All layers together have at most twice as many. */
export function coefficientLimit(config: NrConfig): number {
  return Math.ceil(COMBINATIONS[config.combination - 1][3] * 2 * beamCount(config) * tapCount(config, 1));
}

export function highestRank({ codebook, combination }: Pick<NrConfig, 'codebook' | 'combination'>): number {
  return codebook === 'type2' || (codebook === 'etype2' && combination > 6) ? 2 : 4;
}

/** A setting that the standard does not allow. `allowed` completes "must be …". */
export interface ConfigFault {
  key: keyof NrConfig;
  allowed: string;
}

function within(value: number, min: number, max: number): boolean {
  return Number.isInteger(value) && value >= min && value <= max;
}

function type2Fault({ columns, rows, beams, phases, subbandAmplitude }: NrConfig): ConfigFault | undefined {
  if (columns * rows === 2 && beams !== 2) return { key: 'beams', allowed: '2 on a panel of 4 ports' };
  if (!within(beams, 2, 4)) return { key: 'beams', allowed: '2, 3 or 4' };
  if (phases !== 4 && phases !== 8) return { key: 'phases', allowed: '4 or 8' };
  return typeof subbandAmplitude === 'boolean' ? undefined : { key: 'subbandAmplitude', allowed: 'true or false' };
}

function etype2Fault({ columns, rows, combination, precodersPerSubband }: NrConfig): ConfigFault | undefined {
  const key = 'combination';
  if (!within(precodersPerSubband, 1, 2)) return { key: 'precodersPerSubband', allowed: '1 or 2' };
  if (columns * rows === 2 && !within(combination, 1, 2)) return { key, allowed: '1 or 2 on a panel of 4 ports' };
  if (!within(combination, 1, 8)) return { key, allowed: '1 to 8' };
  if (combination > 6 && (columns * rows < 16 || precodersPerSubband > 1)) {
    return { key, allowed: '1 to 6: 7 and 8 need 32 ports and one precoder per subband' };
  }
  return undefined;
}

/** The first fault, if any. One of the panel is laid to `columns`. */
export function configFault(config: NrConfig): ConfigFault | undefined {
  const { codebook, columns, rows, subbands, maxRank } = config;
  if (!NR_CODEBOOKS.includes(codebook)) return { key: 'codebook', allowed: 'type1, type2 or etype2' };
  if (!Number.isInteger(columns) || !Number.isInteger(rows) || !PANELS.includes(`${columns}×${rows}`)) {
    return { key: 'columns', allowed: `one of ${PANELS.join(', ')}` };
  }
  const enhanced = codebook === 'etype2';
  const own = enhanced ? etype2Fault(config) : codebook === 'type2' ? type2Fault(config) : undefined;
  if (own) return own;
  if (!within(subbands, 1, MAX_SUBBANDS * (enhanced ? config.precodersPerSubband : 1))) {
    const more = enhanced ? `, or to ${2 * MAX_SUBBANDS} with precodersPerSubband 2` : '';
    return { key: 'subbands', allowed: `1 to ${MAX_SUBBANDS} for ${codebook}${more}` };
  }
  if (!within(maxRank, 1, highestRank(config))) {
    const name = enhanced ? `etype2 with combination ${config.combination}` : codebook;
    return { key: 'maxRank', allowed: `${highestRank(config) === 2 ? '1 or 2' : '1 to 4'} for ${name}` };
  }
  return undefined;
}

/** Each layer needs a coefficient, so an enhanced Type II report with very few cannot reach every allowed rank. */
export function reachableRank(config: NrConfig): number {
  return Math.min(highestRank(config), config.codebook === 'etype2' ? 2 * coefficientLimit(config) : Infinity);
}
