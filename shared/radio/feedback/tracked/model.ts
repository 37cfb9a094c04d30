// How a channel entry goes on from round to round, if paths arrive evenly from all sides: an autoregression that has
// Jakes's correlation over its taps.
import { solveHermitian, zeros } from '../../../numeric/linalg/index.js';

/** A state holds the coming round's value and the three before it. */
export const TAPS = 4;

/** Added to the correlation at lag 0, so that a standing UE's is not singular. */
const LOADING = 1e-6;

/** A prediction for a later round is that for this many rounds ahead. */
const FURTHEST = 1024;

/** The mean of cos(x·sin θ) over a period, which the rectangle rule gives to rounding with a few more than x points. */
function besselJ0(x: number): number {
  const points = Math.ceil(x) + 32;
  let sum = 0;
  for (let i = 0; i < points; i++) sum += Math.cos(x * Math.sin((Math.PI * i) / points));
  return sum / points;
}

export class MotionModel {
  /** At the lags 0 to 4. */
  readonly correlation: number[];
  /** The next value from a state. */
  readonly step: number[];
  /** The variance of what `step` cannot predict. */
  readonly innovation: number;
  /** The first row of Fⁿ, by n. */
  private readonly rows: number[][] = [[1, 0, 0, 0]];

  /** `cycles` is the Doppler frequency times the length of a round. */
  constructor(readonly cycles: number) {
    const r = Array.from({ length: TAPS + 1 }, (_, lag) =>
      lag === 0 ? 1 + LOADING : besselJ0(2 * Math.PI * cycles * lag),
    );
    const [toeplitz, later] = [zeros(TAPS, TAPS), zeros(1, TAPS)];
    for (let i = 0; i < TAPS; i++) {
      later.data[2 * i] = r[i + 1];
      for (let j = 0; j < TAPS; j++) toeplitz.data[2 * (i * TAPS + j)] = r[Math.abs(i - j)];
    }
    const { data } = solveHermitian(toeplitz, later);
    this.correlation = r;
    this.step = Array.from({ length: TAPS }, (_, i) => data[2 * i]);
    this.innovation = this.step.reduce((rest, a, i) => rest - a * r[i + 1], r[0]);
  }

  /** The weights of a state's taps in the value that comes `rounds` after its first. */
  ahead(rounds: number): number[] {
    const { rows, step } = this;
    const n = Math.min(rounds, FURTHEST);
    while (rows.length <= n) {
      const last = rows[rows.length - 1];
      rows.push(step.map((a, i) => last[0] * a + (last[i + 1] ?? 0)));
    }
    return rows[n];
  }
}

let last: MotionModel | undefined;

export function motionModel(cycles: number): MotionModel {
  if (last?.cycles !== cycles) last = new MotionModel(cycles);
  return last;
}
