// Checks of the numbers and matrices in a peer's message. Each throws a ProtocolError that names the field.
import { ProtocolError } from '../../../errors.js';
import { blockOf, type Matrix, normSquared, outerSum, subtract } from '../../../numeric/linalg/index.js';
import { ACQUISITION, type Precoding, type Share } from '../messages.js';
import type { RunSettings } from '../settings.js';

export interface RunState {
  settings: RunSettings;
  /** The round under way. */
  round: number;
}

type Shape = readonly [rows: number, cols: number];

/** Leaves room for a peer that scales its signal in single precision. It is 0.000004 dB. */
export const POWER_TOLERANCE = 1e-6;

/** Far above any real matrix, and low enough that a receiver's products of it stay finite. */
const LARGEST_ENERGY = 1e140;

/** What rounding may leave of asymmetry and of negative eigenvalues in a covariance, as a share of its trace. */
const COVARIANCE_TOLERANCE = 1e-11;
/** Numbers this small lose digits to underflow, as the covariance of a stream that is fading out does. */
const SMALLEST_SLACK = 1e-300;

export function checkIndex(name: string, index: number, count: number): void {
  if (!(Number.isInteger(index) && index >= 0 && index < count)) {
    throw new ProtocolError(`${name} is ${index}, but must be from 0 to ${count - 1}.`);
  }
}

export function checkAscending(name: string, indices: readonly number[], count: number): void {
  for (let i = 0; i < indices.length; i++) {
    checkIndex(name, indices[i], count);
    if (i > 0 && indices[i] <= indices[i - 1]) {
      throw new ProtocolError(`${name} must ascend without repeats, but ${indices[i]} follows ${indices[i - 1]}.`);
    }
  }
}

export function checkTime(name: string, timeNs: number | undefined): void {
  if (timeNs === undefined || (timeNs >= 0 && timeNs <= Number.MAX_SAFE_INTEGER)) return;
  throw new ProtocolError(`${name} is ${timeNs}, but must be a time from 0 to 2^53 - 1.`);
}

export function checkRound(name: string, round: number, run: RunState): void {
  if (!(round >= ACQUISITION)) throw new ProtocolError(`${name} is ${round}, but the first round is ${ACQUISITION}.`);
  if (round > run.round) throw new ProtocolError(`${name} is ${round}, but the run is only in round ${run.round}.`);
}

/** Returns the sum of the squared magnitudes. That one pass also finds any entry that is not finite. */
export function checkMatrix(name: string, matrix: Matrix, [rows, cols]: Shape): number {
  if (matrix.rows !== rows || matrix.cols !== cols) {
    throw new ProtocolError(`${name} is ${matrix.rows} x ${matrix.cols}, but must be ${rows} x ${cols}.`);
  }
  const energy = normSquared(matrix);
  if (energy <= LARGEST_ENERGY) return energy;
  const at = matrix.data.findIndex((part) => !Number.isFinite(part));
  if (at < 0)
    throw new ProtocolError(`${name} is too large: its squared entries add up to more than ${LARGEST_ENERGY}.`);
  const place = `row ${Math.floor(at / 2 / cols)}, column ${(at >> 1) % cols}`;
  throw new ProtocolError(`${name} holds ${matrix.data[at]} in ${place}.`);
}

/** The mean power over `symbols` symbols must keep to the limit on each subband. `shape` is that of one. */
export function checkPower(
  name: string,
  matrix: Matrix,
  shape: Shape,
  limitW: number,
  symbols: number,
  subbands = 1,
): void {
  const energy = checkMatrix(name, matrix, [subbands * shape[0], shape[1]]);
  for (let f = 0; f < subbands; f++) {
    const powerW = (subbands === 1 ? energy : normSquared(blockOf(matrix, f, subbands))) / symbols;
    if (powerW <= limitW * (1 + POWER_TOLERANCE)) continue;
    const [sent, limit] = [powerW, limitW].map((watts) => Number(watts.toPrecision(8)));
    const where = subbands === 1 ? '' : ` on subband ${f}`;
    throw new ProtocolError(`${name} has a power of ${sent} W${where}, but the limit is ${limit} W.`);
  }
}

export function checkPrecoding(precoding: Precoding, bs: number, run: RunState): void {
  const { streams, precoders, ownCellRound, otherCellRound } = precoding;
  const { settings } = run;
  checkAscending('Precoding.streams', streams, settings.ueCount * settings.streams);
  for (const stream of settings.joint ? [] : streams) {
    const ue = Math.floor(stream / settings.streams);
    if (settings.serving[ue] !== bs) {
      throw new ProtocolError(`Stream ${stream} is not for bs${bs} to send: bs${settings.serving[ue]} serves ue${ue}.`);
    }
  }
  checkPower(
    'Precoding.precoders',
    precoders,
    [streams.length, settings.bsAntennas],
    settings.bsPowerW,
    1,
    settings.subbands,
  );
  if (ownCellRound !== undefined) checkRound('Precoding.own_cell_round', ownCellRound, run);
  if (otherCellRound !== undefined) checkRound('Precoding.other_cell_round', otherCellRound, run);
}

/** The receiver solves a system with these matrices, so anything but a covariance would spoil that node's precoders. */
export function checkShare({ covariance, signal }: Share, streams: number, rank: number, subbands = 1): void {
  checkMatrix('Share.covariance', covariance, [subbands * rank, rank]);
  if (signal) checkMatrix('Share.signal', signal, [subbands * streams, rank]);
  for (let f = 0; f < subbands; f++) {
    checkCovariance(blockOf(covariance, f, subbands), signal && blockOf(signal, f, subbands));
  }
}

function checkCovariance(covariance: Matrix, signal: Matrix | undefined): void {
  const rank = covariance.rows;
  let trace = 0;
  for (let i = 0; i < rank; i++) trace += Math.abs(covariance.data[2 * i * (rank + 1)]);
  const slack = COVARIANCE_TOLERANCE * trace + SMALLEST_SLACK;
  if (!isHermitian(covariance, slack) || !hasPositivePivots(covariance, slack)) {
    throw new ProtocolError('Share.covariance must be Hermitian and positive semidefinite.');
  }
  if (signal && !hasPositivePivots(subtract(covariance, outerSum(signal)), slack)) {
    throw new ProtocolError('Share.covariance must include the streams in Share.signal.');
  }
}

function isHermitian({ rows: size, data }: Matrix, slack: number): boolean {
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      const [lower, upper] = [2 * (i * size + j), 2 * (j * size + i)];
      if (Math.abs(data[lower] - data[upper]) + Math.abs(data[lower + 1] + data[upper + 1]) > slack) return false;
    }
  }
  return true;
}

/** Gaussian elimination on the lower triangle of A + shift·I. */
function hasPositivePivots({ rows: size, data }: Matrix, shift: number): boolean {
  const a = Array.from(data);
  for (let k = 0; k < size; k++) {
    const pivot = a[2 * k * (size + 1)] + shift;
    if (!(pivot > 0)) return false;
    for (let i = k + 1; i < size; i++) {
      const real = a[2 * (i * size + k)] / pivot;
      const imaginary = a[2 * (i * size + k) + 1] / pivot;
      for (let j = k + 1; j <= i; j++) {
        const jk = 2 * (j * size + k);
        a[2 * (i * size + j)] -= real * a[jk] + imaginary * a[jk + 1];
        a[2 * (i * size + j) + 1] -= imaginary * a[jk] - real * a[jk + 1];
      }
    }
  }
  return true;
}
