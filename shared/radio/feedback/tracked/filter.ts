// The Kalman filter that both ends of a link run. It sees only decoded reports, so both hold the same state.
import { type Matrix, normSquared } from '../../../numeric/linalg/index.js';
import { unfilled } from '../../../numeric/linalg/matrix.js';
import type { BeamRows } from '../../codebook/index.js';
import { type MotionModel, TAPS } from './model.js';

/** The share of the error that quantization leaves. */
const REPORT_ERROR = 0.1;

const SQUARE = TAPS * TAPS;

// Arrays are indexed here, since destructuring makes these loops several times slower in Node.js 20.

function combine(out: Float64Array, taps: readonly Float64Array[], weights: readonly number[]): void {
  const { 0: a0, 1: a1, 2: a2, 3: a3 } = weights;
  const { 0: x0, 1: x1, 2: x2, 3: x3 } = taps;
  for (let i = 0; i < out.length; i++) out[i] = a0 * x0[i] + a1 * x1[i] + a2 * x2[i] + a3 * x3[i];
}

function advanceCovariances(p: Float64Array, { step, innovation }: MotionModel): void {
  const { 0: a0, 1: a1, 2: a2, 3: a3 } = step;
  for (let at = 0; at < p.length; at += SQUARE) {
    const b0 = a0 * p[at] + a1 * p[at + 4] + a2 * p[at + 8] + a3 * p[at + 12];
    const b1 = a0 * p[at + 1] + a1 * p[at + 5] + a2 * p[at + 9] + a3 * p[at + 13];
    const b2 = a0 * p[at + 2] + a1 * p[at + 6] + a2 * p[at + 10] + a3 * p[at + 14];
    const b3 = a0 * p[at + 3] + a1 * p[at + 7] + a2 * p[at + 11] + a3 * p[at + 15];
    for (let i = at + SQUARE - 1; i > at + TAPS; i -= TAPS) {
      p[i] = p[i - 5];
      p[i - 1] = p[i - 6];
      p[i - 2] = p[i - 7];
    }
    p[at] = a0 * b0 + a1 * b1 + a2 * b2 + a3 * b3 + innovation;
    p[at + 1] = p[at + 4] = b0;
    p[at + 2] = p[at + 8] = b1;
    p[at + 3] = p[at + 12] = b2;
  }
}

export class Filter {
  /** The mean energy of an entry of the last report. */
  error = 0;

  /** The rows × cols entries at each tap, newest first. */
  private taps: Float64Array[];
  /** For each column, the 4 × 4 covariance that its rows share. */
  private covariances: Float64Array;

  /** `round` is the one whose channel the first tap predicts. */
  constructor(
    private readonly model: MotionModel,
    private readonly rows: number,
    private readonly cols: number,
    public round: number,
  ) {
    this.taps = Array.from({ length: TAPS }, () => new Float64Array(2 * rows * cols));
    this.covariances = new Float64Array(cols * SQUARE);
    for (let i = 0; i < this.covariances.length; i++) {
      this.covariances[i] = model.correlation[Math.abs(((i >> 2) & 3) - (i & 3))];
    }
  }

  copy(): Filter {
    const copy = new Filter(this.model, this.rows, this.cols, this.round);
    copy.error = this.error;
    copy.taps = this.taps.map((tap) => tap.slice());
    copy.covariances = this.covariances.slice();
    return copy;
  }

  /** The channel in this round or a later one. */
  predict(round: number): Matrix {
    const prediction = unfilled(this.rows, this.cols);
    if (round <= this.round) prediction.data.set(this.taps[0]);
    else combine(prediction.data, this.taps, this.model.ahead(round - this.round));
    return prediction;
  }

  /** The channel in the round before, as the reports up to that round give it. */
  latest(): Matrix {
    const channel = unfilled(this.rows, this.cols);
    channel.data.set(this.taps[1]);
    return channel;
  }

  /** Takes what the prediction for this round missed, on some columns, and moves on to the next round. */
  update({ beams, rows: missed }: BeamRows): void {
    const { taps, covariances: p, rows, cols } = this;
    const d = missed.data;
    for (let i = 0; i < beams.length; i++) {
      const at = beams[i] * SQUARE;
      // The first row of the covariance changes last, since the others are made of it.
      for (let tap = TAPS - 1; tap >= 0; tap--) {
        const x = taps[tap];
        const gain = p[at + tap] / p[at];
        for (let from = 2 * i, to = 2 * beams[i]; from < d.length; from += 2 * beams.length, to += 2 * cols) {
          x[to] += gain * d[from];
          x[to + 1] += gain * d[from + 1];
        }
        for (let j = tap; j < TAPS; j++) {
          p[at + tap * TAPS + j] -= (gain * p[at + j]) / (1 + REPORT_ERROR);
          p[at + j * TAPS + tap] = p[at + tap * TAPS + j];
        }
      }
    }
    this.error = normSquared(missed) / (rows * cols);
    this.advanceTo(this.round + 1);
  }

  /** x = F·x and P = F·P·Fᵀ + Q for each round. */
  advanceTo(round: number): void {
    for (; this.round < round; this.round++) {
      const { taps, model } = this;
      combine(taps[3], taps, model.step);
      this.taps = [taps[3], taps[0], taps[1], taps[2]];
      advanceCovariances(this.covariances, model);
    }
  }
}
