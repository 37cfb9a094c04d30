import { equals, type Matrix, normSquared, scale } from '../../numeric/linalg/index.js';
import { kernels } from '../../numeric/linalg/kernels.js';
import { begin, copyOut, place, reals, reserve } from '../../numeric/linalg/workspace.js';

/** The multiplier ν of a power limit is at least this share of trace(A). */
export const MULTIPLIER_FLOOR = 1e-9;

/** What a BS knows of one UE. */
export interface KnownChannels {
  /** The effective channels from this BS, one stream a row (S × M). */
  channels: Matrix;
  /** Whether this BS sends these streams. */
  own: boolean;
  /** A rate weight for each stream, 1 by default. */
  weights?: readonly number[];
}

/** w ∝ f for each row f, with one factor that makes Σ‖w‖² = ρ. Channels that are all zero give zero. */
export function matchedFilter(channels: Matrix, powerW: number): Matrix {
  const norm = Math.sqrt(normSquared(channels));
  return scale(channels, norm > 0 ? Math.sqrt(powerW) / norm : 0);
}

function areTwins(a: KnownChannels, b: KnownChannels): boolean {
  return equals(a.channels, b.channels) && String(a.weights) === String(b.weights);
}

/**
 * Gives own UEs with the very same channels the very same precoders. Algorithm 1 would blow up a difference in rounding
 * until it decides which of them gets the power.
 */
function equalizeTwins(known: readonly KnownChannels[], { cols, data }: Matrix): void {
  const own = known.filter((ue) => ue.own);
  for (let later = 0, to = 0; later < own.length; to += 2 * cols * own[later++].channels.rows) {
    for (let earlier = 0, from = 0; earlier < later; from += 2 * cols * own[earlier++].channels.rows) {
      if (areTwins(own[earlier], own[later])) data.copyWithin(to, from, from + own[later].channels.data.length);
    }
  }
}

/**
 * w = (A + νI)⁻¹·weight·f for each own stream in order, one a row, with A = Σ weight·f fᴴ over all known streams.
 * ν is the smallest value of at least 10⁻⁹·trace(A) that keeps Σ‖w‖² ≤ ρ.
 */
export function mmsePrecoders(known: readonly KnownChannels[], antennas: number, powerW: number): Matrix {
  let streams = 0;
  let own = 0;
  for (const { channels, weights, own: isOwn } of known) {
    if (channels.cols !== antennas)
      throw new RangeError(`A channel has ${channels.cols} entries for ${antennas} antennas.`);
    if (weights && weights.length !== channels.rows) {
      throw new RangeError(`${channels.rows} streams cannot have ${weights.length} weights.`);
    }
    streams += channels.rows;
    if (isOwn) own += channels.rows;
  }

  begin();
  const out = reserve(own * antennas);
  if (own === 0) return copyOut(out, own, antennas);
  const allWeights = reserve(streams);
  const stack = reserve(0);
  let next = allWeights >> 3;
  for (let ownFirst = 0; ownFirst < 2; ownFirst++) {
    for (const { channels, weights, own: isOwn } of known) {
      if (isOwn !== (ownFirst === 0)) continue;
      place(channels);
      for (let s = 0; s < channels.rows; s++) reals()[next++] = weights ? weights[s] : 1;
    }
  }
  const size = Math.min(2 * streams, antennas);
  const scratch = reserve(antennas + 2 * size * size + 3 * (size + 1) * (own + 1) + own * antennas);
  kernels.mmsePrecoders(out, stack, allWeights, streams, own, antennas, powerW, MULTIPLIER_FLOOR, scratch);
  const precoders = copyOut(out, own, antennas);
  equalizeTwins(known, precoders);
  return precoders;
}
