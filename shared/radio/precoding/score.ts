import { blockOf } from '../../numeric/linalg/blocks.js';
import { type Address, kernels } from '../../numeric/linalg/kernels.js';
import { type Matrix, rowBlock, unfilled } from '../../numeric/linalg/matrix.js';
import {
  ADD,
  begin,
  CONJUGATE_A,
  copyInto,
  copyOut,
  place,
  reals,
  reserve,
  reserveZeros,
  rewind,
  SIZE,
} from '../../numeric/linalg/workspace.js';
import type { ChannelSample } from '../channel/types.js';

/** What one BS transmits: a precoder in the antenna domain for each subband and stream, by its index k·S + s. */
export interface SentStreams {
  streams: readonly number[];
  precoders: Matrix;
}

export interface Receivers {
  ueCount: number;
  ueAntennas: number;
  /** Streams of each UE. */
  streams: number;
  noiseW: number;
  subbands?: number;
}

export interface StreamScores {
  /** [ue][stream], in bit/s/Hz, as the mean over subbands. */
  rates: number[][];
  /** For each UE, subband and stream in turn. */
  sinrs: number[];
  /** The exact MMSE combiners, (F·S) × N for each UE. */
  combiners: Matrix[];
}

/** Above this ratio of received power to noise, the noise would start to vanish in the covariance's rounding. */
const HIGH_SNR = 1e9;

/** The arrivals are made in parts of about this many, so that every BS writes into the processor's cache. */
const CACHED_ARRIVALS = 2 ** 14;

function sendsEachOnce(sent: readonly (SentStreams | undefined)[], total: number): boolean {
  const senders = new Array<number>(total).fill(0);
  for (const transmission of sent) for (const stream of transmission?.streams ?? []) senders[stream]++;
  return senders.every((count) => count === 1);
}

/** Streams with successive indices, whose precoders are in the workspace. */
interface Run {
  stream: number;
  length: number;
  precoders: Address;
  subbandBytes: number;
}

function placeRuns(
  { streams, precoders }: SentStreams,
  channel: Matrix,
  bs: number,
  rows: number,
  total: number,
  subbands: number,
): Run[] {
  if (streams.length === 0) return [];
  const { cols } = channel;
  if (channel.rows !== rows || precoders.rows !== subbands * streams.length || precoders.cols !== cols) {
    const sizes = `${precoders.rows} × ${precoders.cols} precoders for ${streams.length} streams`;
    throw new RangeError(`BS ${bs} has ${sizes}, and a ${channel.rows} × ${cols} channel to ${rows} antennas.`);
  }
  const all = place(precoders);
  const subbandBytes = streams.length * cols * SIZE;
  const runs: Run[] = [];
  for (let first = 0, end = 1; first < streams.length; first = end++) {
    while (end < streams.length && streams[end] === streams[end - 1] + 1) end++;
    if (streams[first] < 0 || streams[end - 1] >= total)
      throw new RangeError(`BS ${bs} sends a stream outside 0 to ${total - 1}.`);
    runs.push({ stream: streams[first], length: end - first, precoders: all + first * cols * SIZE, subbandBytes });
  }
  return runs;
}

/**
 * Every stream at the antennas of the UEs that `channel` holds: a row for each of its rows, and K·S columns. `sent` has
 * an entry for each BS. A stream that several BSs send adds coherently. The result overwrites `room`, if it fits there.
 */
export function arrivalsAtUes(
  channel: ChannelSample,
  sent: readonly (SentStreams | undefined)[],
  { ueCount, ueAntennas, streams: streamsPerUe, subbands = 1 }: Receivers,
  room?: Matrix,
): Matrix {
  const { rows } = channel[0];
  const total = ueCount * streamsPerUe;
  // These many adjacent rows see the same precoders.
  const height = subbands === 1 ? rows : ueAntennas;
  const ueRows = subbands * ueAntennas;
  const partRows = ueRows * Math.ceil(CACHED_ARRIVALS / (ueRows * total));
  const adds = !sendsEachOnce(sent, total);
  const arrivals = room?.cols === total && room.rows >= rows ? rowBlock(room, 0, rows) : unfilled(rows, total);
  begin();
  const runs = sent.map((transmission, bs) =>
    transmission ? placeRuns(transmission, channel[bs], bs, rows, total, subbands) : [],
  );
  for (let first = 0; first < rows; first += partRows) {
    const count = Math.min(partRows, rows - first);
    const part = (matrix: Matrix): Matrix => (count === rows ? matrix : rowBlock(matrix, first, count));
    const arrived = adds ? reserveZeros(count * total) : reserve(count * total);
    for (let bs = 0; bs < runs.length; bs++) {
      const { cols } = channel[bs];
      const row = cols * SIZE;
      const h = place(part(channel[bs]));
      for (const { stream, length, precoders, subbandBytes } of runs[bs]) {
        for (let top = 0, f = 0; top < count; top += height, f = (f + 1) % subbands) {
          // biome-ignore format: one matrix a line
          kernels.product(
            arrived + (top * total + stream) * SIZE, total * SIZE, SIZE,
            h + top * row, row, SIZE,
            precoders + f * subbandBytes, SIZE, row,
            Math.min(height, count), cols, length, adds ? ADD : 0,
          );
        }
      }
      rewind(h);
    }
    copyInto(part(arrivals), arrived);
    rewind(arrived);
  }
  return arrivals;
}

/** Σ|x|² over `count` adjacent numbers. */
function energyAt(address: Address, count: number): number {
  const memory = reals();
  let sum = 0;
  for (let i = address >> 3, end = i + 2 * count; i < end; i += 2) sum += memory[i] ** 2 + memory[i + 1] ** 2;
  return sum;
}

/**
 * The rate log2(1 + SINR) of each stream with the exact MMSE combiner, for the UEs from `firstUe` on. A stream that
 * nobody sends has rate 0.
 */
export function scoreArrivals(arrivals: Matrix, receivers: Receivers, firstUe = 0): StreamScores {
  const { ueAntennas: n, streams, noiseW, subbands = 1 } = receivers;
  const total = arrivals.cols;
  const row = total * SIZE;
  begin();
  const ues = arrivals.rows / (subbands * n);
  const gram = reserve(n * n);
  const factor = reserve(n * n);
  const allCombiners = reserve(subbands * streams * n);
  const outputs = reserve(streams * total);
  const augmented = reserve(n * (total + n));
  const scores: StreamScores = { rates: [], sinrs: [], combiners: [] };
  for (let index = 0; index < ues; index++) {
    const arrived = place(blockOf(arrivals, index, ues));
    const memory = reals();
    const firstStream = (firstUe + index) * streams;
    const rates = new Array<number>(streams).fill(0);
    for (let f = 0; f < subbands; f++) {
      const a = arrived + f * n * row;
      const combiners = allCombiners + f * streams * n * SIZE;
      kernels.outerSum(gram, a, SIZE, row, total, n);
      let receivedW = 0;
      for (let i = 0; i < n; i++) receivedW += memory[(gram >> 3) + 2 * i * (n + 1)];
      if (receivedW > HIGH_SNR * noiseW) {
        kernels.leastSquaresCombiners(combiners, a, n, total, firstStream, streams, noiseW, augmented, factor);
      } else {
        kernels.transpose(combiners, a + firstStream * SIZE, row, n, streams);
        kernels.solveShifted(gram, n, noiseW, combiners, streams, factor);
      }
      kernels.product(outputs, row, SIZE, combiners, n * SIZE, SIZE, a, row, SIZE, streams, n, total, CONJUGATE_A);
      for (let s = 0; s < streams; s++) {
        // The interference is summed without the signal, since subtracting it would cancel at a high SINR.
        const own = firstStream + s;
        const first = outputs + s * row;
        const signal = energyAt(first + own * SIZE, 1);
        const interference = energyAt(first, own) + energyAt(first + (own + 1) * SIZE, total - own - 1);
        const sinr = signal > 0 ? signal / (interference + noiseW * energyAt(combiners + s * n * SIZE, n)) : 0;
        scores.sinrs.push(sinr);
        rates[s] += Math.log1p(sinr) / Math.LN2 / subbands;
      }
    }
    scores.rates.push(rates);
    scores.combiners.push(copyOut(allCombiners, subbands * streams, n));
    rewind(arrived);
  }
  return scores;
}

/** The rates of what the BSs send, on the true channel. */
export function scoreStreams(
  channel: ChannelSample,
  sent: readonly (SentStreams | undefined)[],
  receivers: Receivers,
): StreamScores {
  return scoreArrivals(arrivalsAtUes(channel, sent, receivers), receivers);
}
