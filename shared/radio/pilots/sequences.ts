// Pilot sequence i of length τ is the DFT column p_i[t] = exp(−2πj·t·i/τ), with t = 0 … τ − 1 and i < τ.
// A transmitter sends p_iᴴ, and a receiver despreads with p_i: p_iᴴp_j is τ for i = j and 0 otherwise.
import { rootsOfUnity } from '../../numeric/linalg/fourier.js';
import { inverseFourierRows, type Matrix, zeros } from '../../numeric/linalg/index.js';
import { type Address, kernels } from '../../numeric/linalg/kernels.js';
import { place, reserve, SIZE } from '../../numeric/linalg/workspace.js';

export function checkSequence(index: number, length: number): void {
  if (!(index >= 0 && index < length)) throw new RangeError(`Pilots of length ${length} have no sequence ${index}.`);
}

/** Puts the sequences into the workspace, one a row. */
export function placeSequences(indices: readonly number[], length: number): Address {
  const roots = place(rootsOfUnity(length));
  const rows = reserve(indices.length * length);
  for (let row = 0; row < indices.length; row++) {
    checkSequence(indices[row], length);
    kernels.fourierColumn(rows + row * length * SIZE, indices[row], length, roots);
  }
  return rows;
}

/** antennas × τ, in which antenna i sends p_iᴴ with an equal share of the power. */
export function sequencePerAntenna(antennas: number, length: number, powerW: number): Matrix {
  checkSequence(antennas - 1, length);
  const selection = zeros(antennas, length);
  for (let i = 0; i < antennas; i++) selection.data[2 * i * (length + 1)] = 1;
  return inverseFourierRows(selection, Math.sqrt(powerW / antennas));
}

/** The factor that turns Y·p_i into the least-squares estimate of the channel from antenna i. */
export function despreadingGain(antennas: number, length: number, powerW: number): number {
  return 1 / (length * Math.sqrt(powerW / antennas));
}
