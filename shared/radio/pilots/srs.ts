import { fourierRows, type Matrix, transpose } from '../../numeric/linalg/index.js';
import { toBeamDomain } from '../array/beams.js';
import type { Panel } from '../array/panel.js';
import { despreadingGain, sequencePerAntenna } from './sequences.js';

/** A UE's uplink pilots X[n,t] = √(ρ/N)·exp(+2πj·t·n/τ), N × τ, with power ρ a symbol over all antennas. */
export function srsSignal(ueAntennas: number, length: number, powerW: number): Matrix {
  return sequencePerAntenna(ueAntennas, length, powerW);
}

/** The least-squares estimate Ĝ = (Y·P)ᵀ·B/(τ·√(ρ/N)), N × M, from Y = Hᵀ·X + Z (M × τ). */
export function estimateFromSrs(received: Matrix, ueAntennas: number, powerW: number, panel?: Panel): Matrix {
  const gain = despreadingGain(ueAntennas, received.cols, powerW);
  return toBeamDomain(transpose(fourierRows(received, gain, ueAntennas)), panel);
}
