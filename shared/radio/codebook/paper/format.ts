/** What both ends must agree on to read the report on one link. */
export interface ReportFormat {
  /** M, the BS's antennas. */
  antennas: number;
  /** L, the reported beams. A lossless report has all M. */
  beams: number;
  /** The rank R for CSI, or the streams S for ECSI. */
  rows: number;
  amplitudeBits: number;
  phaseBits: number;
  normBits: number;
  /** What a row's peak is measured in: √(σ²/ρ) for CSI, and 1/√ρ for ECSI. */
  unit: number;
  /** No beam indices, and each coefficient as two big-endian float64 values, the real part first. */
  lossless: boolean;
  /** All M columns are reported, and so have no indices. */
  dense?: boolean;
}

export const LOSSLESS_BITS = 128;

/** ⌈log2 M⌉. */
export function beamIndexBits({ antennas, dense }: ReportFormat): number {
  return dense ? 0 : 32 - Math.clz32(antennas - 1);
}

/** The payload of one report, without the zero bits that pad its last byte. */
export function reportBits(format: ReportFormat): number {
  const { antennas, beams, rows } = format;
  if (format.lossless) return rows * antennas * LOSSLESS_BITS;
  return beams * beamIndexBits(format) + rows * (format.normBits + beams * (format.amplitudeBits + format.phaseBits));
}
