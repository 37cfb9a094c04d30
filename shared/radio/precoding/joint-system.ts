import { type Matrix, zeros } from '../../numeric/linalg/index.js';

/** The part of the stacked problem that belongs to one BS: its reported beams, from index `first` on. */
export interface Block {
  bs: number;
  beams: number[];
  first: number;
  /** The trace of this block of A. */
  trace: number;
}

/** (A + D)·W = X, with A = ΦΦᴴ and X = Φ·diag(roots), on the n beams of all BSs on which some channel is not zero. */
export interface JointSystem {
  blocks: Block[];
  /** Φ, n × T: column t is √weight·f of stream t. */
  rooted: Matrix;
  /** √weight of each stream. */
  roots: number[];
  /** X, n × T. */
  targets: Matrix;
}

export interface JointSolution {
  /** W, n × T. */
  precoders: Matrix;
  /** The power of each block. */
  powersW: number[];
  /** tr(XᴴW), up to a constant. It is convex in the multipliers, with the powers as minus its gradient. */
  gain: number;
  /** −∂p_b/∂ν_c = 2·Re tr(W_bᴴ(A + D)⁻¹W_c), where W_b is W with zeros outside block b. Positive semidefinite. */
  powerSlopes(): number[][];
}

/** Gives W for one multiplier a block. */
export type JointSolver = (multipliers: readonly number[]) => JointSolution;

function occupiedBeams({ cols, data }: Matrix): number[] {
  const beams: number[] = [];
  for (let beam = 0; beam < cols; beam++) {
    let energy = 0;
    for (let at = 2 * beam; at < data.length && energy === 0; at += 2 * cols)
      energy = data[at] ** 2 + data[at + 1] ** 2;
    if (energy !== 0) beams.push(beam);
  }
  return beams;
}

export function jointSystem(channels: readonly Matrix[], weights: readonly number[] | undefined): JointSystem {
  const streams = weights?.length ?? channels[0]?.rows ?? 0;
  const blocks: Block[] = [];
  let size = 0;
  channels.forEach((channel, bs) => {
    if (channel.rows !== streams) throw new RangeError(`BS ${bs} has ${channel.rows} channels for ${streams} streams.`);
    const beams = occupiedBeams(channel);
    if (beams.length > 0) blocks.push({ bs, beams, first: size, trace: 0 });
    size += beams.length;
  });

  const roots = weights?.map(Math.sqrt) ?? new Array<number>(streams).fill(1);
  const rooted = zeros(size, streams);
  const targets = zeros(size, streams);
  for (const block of blocks) {
    const { cols, data } = channels[block.bs];
    let at = 2 * block.first * streams;
    let trace = 0;
    for (const beam of block.beams) {
      for (let part = 0; part < 2 * streams; part++, at++) {
        const root = roots[part >> 1];
        const value = root * data[2 * ((part >> 1) * cols + beam) + (part & 1)];
        rooted.data[at] = value;
        targets.data[at] = root * value;
        trace += value * value;
      }
    }
    block.trace = trace;
  }
  return { blocks, rooted, roots, targets };
}
