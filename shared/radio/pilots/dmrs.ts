import { blockOf, equals, inverseFourierRows, type Matrix, stackBlocks } from '../../numeric/linalg/index.js';
import { kernels } from '../../numeric/linalg/kernels.js';
import { begin, CONJUGATE_B, copyOut, place, reals, reserve, rewind, SIZE } from '../../numeric/linalg/workspace.js';
import { checkSequence, placeSequences } from './sequences.js';

export interface CombinerEstimate {
  /** S × N, one combiner a row. */
  combiners: Matrix;
  mse: number[];
}

/** This may run while another operation places its operands, so it works above them and does not `begin`. */
function spread(precoders: Matrix, streams: readonly number[], length: number): Matrix {
  const { rows, cols } = precoders;
  const out = reserve(cols * length);
  const w = place(precoders);
  const p = placeSequences(streams, length);
  const row = length * SIZE;
  kernels.product(out, row, SIZE, w, SIZE, cols * SIZE, p, row, SIZE, cols, rows, length, CONJUGATE_B);
  rewind(out);
  return copyOut(out, cols, length);
}

/** A matrix whose entries are computed when first read. Within one process, nothing needs to read them. */
class DmrsSignal implements Matrix {
  readonly rows: number;
  readonly cols: number;
  declare readonly data: Float64Array;
  readonly #precoders: Matrix;
  readonly #streams: readonly number[];
  #entries: Matrix | undefined;

  /** An own property, so that a copy or a comparison sees a plain matrix. */
  static readonly #data: PropertyDescriptor = {
    enumerable: true,
    get(this: DmrsSignal): Float64Array {
      const subbands = this.rows / this.#precoders.cols;
      this.#entries ??= stackBlocks(subbands, (f) =>
        spread(blockOf(this.#precoders, f, subbands), this.#streams, this.cols),
      );
      return this.#entries.data;
    },
  };

  constructor(precoders: Matrix, streams: readonly number[], length: number, subbands: number) {
    this.rows = subbands * precoders.cols;
    this.cols = length;
    this.#precoders = precoders;
    this.#streams = streams;
    Object.defineProperty(this, 'data', DmrsSignal.#data);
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

/** Y = Σ H·X = A·Pᴴ (R × τ) where every X is the DMRS of its BS's precoders, from the arrivals A = Σ H·W (R × K·S). */
export function dmrsOfArrivals(arrivals: Matrix, length: number): Matrix {
  return inverseFourierRows(arrivals, 1, length);
}

/** `estimateCombiners` on each subband of Y, (F·N) × τ. */
export function estimateBandCombiners(
  received: Matrix,
  subbands: number,
  firstStream: number,
  streams: number,
  addedNoiseW: number,
): CombinerEstimate {
  const mse: number[] = [];
  const combiners = stackBlocks(subbands, (f) => {
    const estimate = estimateCombiners(blockOf(received, f, subbands), firstStream, streams, addedNoiseW);
    mse.push(...estimate.mse);
    return estimate.combiners;
  });
  return { combiners, mse };
}

/**
 * c = (Y·Yᴴ + τ·addedNoiseW·I)⁻¹·Y·p_i and MSE = 1 − Re(cᴴ·Y·p_i)/τ, with p_i[t] = exp(−2πj·t·i/τ) and Y of N × τ,
 * for `streams` values of i from `firstStream` on. `addedNoiseW` is σ² when Y is free of noise, and 0 otherwise.
 */
export function estimateCombiners(
  received: Matrix,
  firstStream: number,
  streams: number,
  addedNoiseW: number,
): CombinerEstimate {
  const { rows: n, cols: length } = received;
  const indices: number[] = [];
  for (let s = 0; s < streams; s++) indices.push(firstStream + s);
  const row = length * SIZE;
  begin();
  const y = place(received);
  const p = placeSequences(indices, length);
  const gram = reserve(n * n);
  const factor = reserve(n * n);
  const despread = reserve(streams * n);
  const combiners = reserve(streams * n);
  kernels.outerSum(gram, y, SIZE, row, length, n);
  kernels.product(despread, SIZE, n * SIZE, y, row, SIZE, p, SIZE, row, n, length, streams, 0);
  const memory = reals();
  memory.copyWithin(combiners >> 3, despread >> 3, combiners >> 3);
  kernels.solveShifted(gram, n, length * addedNoiseW, combiners, streams, factor);
  const mse: number[] = [];
  for (let s = 0; s < streams; s++) {
    let gain = 0;
    for (let i = 2 * n * s; i < 2 * n * (s + 1); i++)
      gain += memory[(combiners >> 3) + i] * memory[(despread >> 3) + i];
    mse.push(1 - gain / length);
  }
  return { combiners: copyOut(combiners, streams, n), mse };
}
