// What a UE works out from its channel estimates before it reports. Subbands are stacked by rows.
import {
  addInPlace,
  blockOf,
  type Matrix,
  normSquared,
  outerSum,
  principalRows,
  rowBlock,
  scale,
  stackBlocks,
  transpose,
  whiten,
  zeros,
} from '../../numeric/linalg/index.js';

/** With `ue.streams: auto`, a stream needs a singular value within 10 dB of the largest. */
const WEAKEST_STREAM = 0.1;

/** The first `count` squared singular values, summed over the subbands, as shares of the largest. */
export function singularShares(channel: Matrix, subbands: number, count: number): number[] {
  const rows = principalRows(channel, count, subbands);
  const powers = new Array<number>(count).fill(0);
  for (let row = 0; row < rows.rows; row++) powers[row % count] += normSquared(rowBlock(rows, row, 1));
  return powers.map((power) => (power > 0 ? power / powers[0] : 0));
}

export function chooseStreams(channel: Matrix, subbands: number, most: number): number {
  return Math.max(1, singularShares(channel, subbands, most).filter((share) => share >= WEAKEST_STREAM).length);
}

/** Multiplies a link by σ·Q^(−1/2), with Q = σ²I + (ρ/M)·Σ ĤĤᴴ over the links that are left out. `snr` is ρ/σ². */
export function whitener(leftOut: readonly Matrix[], subbands: number, snr: number): (link: Matrix) => Matrix {
  if (leftOut.length === 0) return (link) => link;
  const [antennas, ports] = [leftOut[0].rows / subbands, leftOut[0].cols];
  const covariances = Array.from({ length: subbands }, (_, f) => {
    const sum = zeros(antennas, antennas);
    for (const link of leftOut) addInPlace(sum, outerSum(transpose(blockOf(link, f, subbands))));
    return scale(sum, snr / ports);
  });
  return (link) => stackBlocks(subbands, (f) => whiten(covariances[f], 1, blockOf(link, f, subbands)));
}

/** The mean over rows of |aᴴb|²/(‖a‖²‖b‖²). A row that was meant to be zero is left out, and undefined means all were. */
export function squaredCosine(meant: Matrix, reported: Matrix): number | undefined {
  const a = meant.data;
  const b = reported.data;
  const width = 2 * meant.cols;
  let sum = 0;
  let rows = 0;
  for (let first = 0; first < a.length; first += width) {
    let real = 0;
    let imaginary = 0;
    let energyA = 0;
    let energyB = 0;
    for (let i = first; i < first + width; i += 2) {
      real += a[i] * b[i] + a[i + 1] * b[i + 1];
      imaginary += a[i] * b[i + 1] - a[i + 1] * b[i];
      energyA += a[i] * a[i] + a[i + 1] * a[i + 1];
      energyB += b[i] * b[i] + b[i + 1] * b[i + 1];
    }
    if (energyA > 0) rows++;
    if (energyA * energyB > 0) sum += Math.min(1, (real * real + imaginary * imaginary) / (energyA * energyB));
  }
  return rows > 0 ? sum / rows : undefined;
}
