import { Deferred } from '../../numeric/linalg/deferred.js';
import { writeFourier } from '../../numeric/linalg/fourier.js';
import { blockOf, equals, type Matrix } from '../../numeric/linalg/index.js';
import { type Address, kernels } from '../../numeric/linalg/kernels.js';
import { begin, CONJUGATE_B, copyOut, place, reals, reserve, SIZE } from '../../numeric/linalg/workspace.js';
import type { Signals } from './received.js';
import { checkSequence, placeSequences } from './sequences.js';

export interface CombinerEstimate {
  /** S × N, one combiner a row. */
  combiners: Matrix;
  mse: number[];
}

function spread(out: Address, precoders: Matrix, streams: readonly number[], length: number, subbands: number): void {
  const [count, cols, row] = [streams.length, precoders.cols, length * SIZE];
  const all = place(precoders);
  const p = placeSequences(streams, length);
  for (let f = 0; f < subbands; f++) {
    const [x, w] = [out + f * cols * row, all + f * count * cols * SIZE];
    kernels.product(x, row, SIZE, w, SIZE, cols * SIZE, p, row, SIZE, cols, count, length, CONJUGATE_B);
  }
}

/** Within one process, nothing needs to read its entries. */
class DmrsSignal extends Deferred {
  readonly #precoders: Matrix;
  readonly #streams: readonly number[];

  constructor(precoders: Matrix, streams: readonly number[], length: number, subbands: number) {
    super(subbands * precoders.cols, length, (out) => spread(out, precoders, streams, length, subbands));
    this.#precoders = precoders;
    this.#streams = streams;
  }

  isMadeOf(precoders: Matrix, streams: readonly number[]): boolean {
    return this.#precoders === precoders && this.#streams === streams;
  }
}

/**
 * X = Σ w·p_iᴴ, that is X[m,t] = Σ w[m]·exp(+2πj·t·i/τ), over the rows w of `precoders` (T × M).
 * i = k·S + s is the stream's index in the whole network. X is M × τ. Subbands are stacked by rows in both.
 * Do not modify the arguments afterwards.
 */
export function dmrsSignal(precoders: Matrix, streams: readonly number[], length: number, subbands = 1): Matrix {
  if (precoders.rows !== subbands * streams.length) {
    throw new RangeError(`${streams.length} streams cannot have ${precoders.rows} precoders.`);
  }
  for (const stream of streams) checkSequence(stream, length);
  return new DmrsSignal(precoders, streams, length, subbands);
}

/** Whether a signal is exactly what `dmrsSignal` makes of these precoders. A copy of it gives the same answer. */
export function isDmrsOf(signal: Matrix, precoders: Matrix, streams: readonly number[]): boolean {
  if (signal instanceof DmrsSignal && signal.isMadeOf(precoders, streams)) return true;
  return equals(signal, dmrsSignal(precoders, streams, signal.cols, signal.rows / precoders.cols));
}

/**
 * Y = Σ H·X = A·Pᴴ where every X is the DMRS of its BS's precoders, from the receivers' arrivals A = Σ H·W, which have
 * K·S columns and are stacked by rows.
 */
export function dmrsOfArrivals(arrivals: () => Matrix, receivers: number, length: number): Signals {
  const rows = arrivals().rows / receivers;
  const spreading = { rows, cols: arrivals().cols, n: length, bins: length, inverse: true, factor: 1 };
  return {
    rows,
    length,
    write: (out, receiver) => writeFourier(out, place(blockOf(arrivals(), receiver, receivers)), spreading),
  };
}

/**
 * c = (Y·Yᴴ + τ·addedNoiseW·I)⁻¹·Y·p_i and MSE = 1 − Re(cᴴ·Y·p_i)/τ, with p_i[t] = exp(−2πj·t·i/τ) and Y of N × τ,
 * for `streams` values of i from `firstStream` on. `addedNoiseW` is σ² when Y is free of noise, and 0 otherwise.
 * Subbands are stacked by rows.
 */
export function estimateCombiners(
  received: Matrix,
  firstStream: number,
  streams: number,
  addedNoiseW: number,
  subbands = 1,
): CombinerEstimate {
  const n = received.rows / subbands;
  const length = received.cols;
  const indices: number[] = [];
  for (let s = 0; s < streams; s++) indices.push(firstStream + s);
  const row = length * SIZE;
  begin();
  const all = Deferred.place(received);
  const p = placeSequences(indices, length);
  const gram = reserve(n * n);
  const factor = reserve(n * n);
  const despread = reserve(streams * n);
  const out = reserve(subbands * streams * n);
  const memory = reals();
  const mse: number[] = [];
  for (let f = 0; f < subbands; f++) {
    const y = all + f * n * row;
    const combiners = out + f * streams * n * SIZE;
    kernels.outerSum(gram, y, SIZE, row, length, n);
    kernels.product(despread, SIZE, n * SIZE, y, row, SIZE, p, SIZE, row, n, length, streams, 0);
    for (let i = 0; i < 2 * n * streams; i++) memory[(combiners >> 3) + i] = memory[(despread >> 3) + i];
    kernels.solveShifted(gram, n, length * addedNoiseW, combiners, streams, factor);
    for (let s = 0; s < streams; s++) {
      let gain = 0;
      for (let i = 2 * n * s; i < 2 * n * (s + 1); i++)
        gain += memory[(combiners >> 3) + i] * memory[(despread >> 3) + i];
      mse.push(1 - gain / length);
    }
  }
  return { combiners: copyOut(out, subbands * streams, n), mse };
}
