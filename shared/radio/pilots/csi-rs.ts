import { writeFourier } from '../../numeric/linalg/fourier.js';
import { blockOf, equals, fourierRows, type Matrix, transpose } from '../../numeric/linalg/index.js';
import { tableCache } from '../../numeric/linalg/table-cache.js';
import { place } from '../../numeric/linalg/workspace.js';
import { placeBeamDomain, toAntennaDomain, toBeamDomain } from '../array/beams.js';
import type { Panel } from '../array/panel.js';
import { type Signals, signalsOf } from './received.js';
import { despreadingGain, sequencePerAntenna } from './sequences.js';
import { superpose } from './superpose.js';

/** Whether each beam or each antenna port has a sequence of its own. */
export type CsiRsMode = 'beams' | 'ports';

const cachedSignals = tableCache<string, Matrix>();

/**
 * X = √(ρ/M)·B·Pᴴ for beams and √(ρ/M)·Pᴴ for ports, where P[t,i] = exp(−2πj·t·i/τ) is τ × M.
 * X is M × τ, with mean power ρ a symbol. It is shared: do not modify it.
 */
export function csiRsSignal(antennas: number, length: number, powerW: number, mode: CsiRsMode, panel?: Panel): Matrix {
  return cachedSignals(`${antennas} ${length} ${powerW} ${mode} ${panel?.columns} ${panel?.rows}`, () => {
    const sequences = sequencePerAntenna(antennas, length, powerW);
    return mode === 'ports' ? sequences : transpose(toAntennaDomain(transpose(sequences), panel));
  });
}

/**
 * Y = H·X for any signal, with the channels H of the receivers stacked by rows. Where the signal is exactly
 * `csiRsSignal`, FFTs replace the product.
 */
export function crossCsiRs(
  channels: Matrix,
  receivers: number,
  signal: Matrix,
  powerW: number,
  mode: CsiRsMode,
  panel?: Panel,
): Signals {
  const { rows: antennas, cols: length } = signal;
  const rows = channels.rows / receivers;
  const channelOf = (receiver: number): Matrix => blockOf(channels, receiver, receivers);
  if (channels.cols !== antennas || !equals(signal, csiRsSignal(antennas, length, powerW, mode, panel))) {
    return signalsOf(rows, length, (receiver) => superpose([{ channel: channelOf(receiver), signal }], rows, length));
  }
  const factor = Math.sqrt(powerW / antennas);
  const spreading = { rows, cols: antennas, n: length, bins: length, inverse: true, factor };
  return {
    rows,
    length,
    write(out, receiver) {
      const channel = channelOf(receiver);
      writeFourier(out, mode === 'ports' ? place(channel) : placeBeamDomain(channel, panel), spreading);
    },
  };
}

/**
 * The least-squares estimate Ĝ (N × M) from Y = H·X + Z (N × τ): Y·P/(τ·√(ρ/M)) for beams, and that times B for ports.
 * Its noise has variance σ²M/(ρτ).
 */
export function estimateBeamChannel(
  received: Matrix,
  antennas: number,
  powerW: number,
  mode: CsiRsMode,
  panel?: Panel,
): Matrix {
  const despread = fourierRows(received, despreadingGain(antennas, received.cols, powerW), antennas);
  return mode === 'ports' ? toBeamDomain(despread, panel) : despread;
}
