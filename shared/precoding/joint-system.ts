import { type Matrix, normSquared, outerSum, rowBlock, transpose, zeros } from '../linalg/index.js';
import { kernels } from '../linalg/kernels.js';
import { begin, copyOut, place, reals, reserve, reserveZeros, SIZE } from '../linalg/workspace.js';

/** The part of the stacked problem that belongs to one BS: its reported beams, from index `first` on. */
export interface Block {
  bs: number;
  beams: number[];
  first: number;
  /** The trace of this block of A. */
  trace: number;
}

/** (A + D)·W = X, on the n beams of all BSs on which some channel is not zero. */
export interface JointSystem {
  blocks: Block[];
  /** A, n × n. */
  gram: Matrix;
  /** X, n × T: column t is weight·f of stream t. */
  targets: Matrix;
}

export interface JointSolution {
  /** W, n × T. */
  precoders: Matrix;
  /** The power of each block. */
  powersW: number[];
  /** tr(XᴴW), which is convex in the multipliers, with the powers as minus its gradient. */
  gain: number;
  /** The Cholesky factor of A + D, as the kernel stores it. */
  factor: Matrix;
}

function occupiedBeams({ cols, data }: Matrix): number[] {
  const energies = new Array<number>(cols).fill(0);
  for (let i = 0; i < data.length; i++) energies[(i >> 1) % cols] += data[i] ** 2;
  return energies.flatMap((energy, beam) => (energy > 0 ? [beam] : []));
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

  const rooted = zeros(streams, size);
  const weighted = zeros(streams, size);
  for (const block of blocks) {
    const { cols, data } = channels[block.bs];
    for (let t = 0; t < streams; t++) {
      const root = Math.sqrt(weights?.[t] ?? 1);
      for (let part = 0; part < 2 * block.beams.length; part++) {
        const value = root * data[2 * (t * cols + block.beams[part >> 1]) + (part & 1)];
        const at = 2 * (t * size + block.first) + part;
        rooted.data[at] = value;
        weighted.data[at] = root * value;
        block.trace += value * value;
      }
    }
  }
  return { blocks, gram: outerSum(rooted), targets: transpose(weighted) };
}

/** W for one multiplier a block. */
export function solveJoint({ blocks, gram, targets }: JointSystem, multipliers: readonly number[]): JointSolution {
  const { rows: n, cols: streams } = targets;
  begin();
  const a = place(gram);
  const x = place(targets);
  const u = reserve(n * n);
  const memory = reals();
  blocks.forEach(({ first, beams }, block) => {
    for (let i = first; i < first + beams.length; i++) memory[(a >> 3) + 2 * i * (n + 1)] += multipliers[block];
  });
  if (!kernels.cholesky(u, a, n, 0))
    throw new RangeError('Joint precoding needs finite channels and positive weights.');
  kernels.solveLower(u, n, 0, x, SIZE, streams * SIZE, streams);
  const gain = normSquared(copyOut(x, n, streams));
  kernels.solveUpper(u, n, x, SIZE, streams * SIZE, streams);
  const precoders = copyOut(x, n, streams);
  const powersW = blocks.map(({ first, beams }) => normSquared(rowBlock(precoders, first, beams.length)));
  return { precoders, powersW, gain, factor: copyOut(u, n, n) };
}

/** −∂p_b/∂ν_c = 2·Re tr(W_bᴴ(A + D)⁻¹W_c), where W_b is W with zeros outside block b. Positive semidefinite. */
export function powerSlopes({ blocks }: JointSystem, { precoders, factor }: JointSolution): number[][] {
  const { rows: n, cols: streams } = precoders;
  const row = streams * SIZE;
  begin();
  const u = place(factor);
  // U⁻ᴴW_b is zero above its block, so only the rest is stored: each address is where its row 0 would be.
  const halves = blocks.map(({ first, beams }) => {
    const start = place(rowBlock(precoders, first, beams.length)) - first * row;
    reserveZeros((n - first - beams.length) * streams);
    kernels.solveLower(u, n, first, start, SIZE, row, streams);
    return start;
  });
  const slopes = blocks.map(() => blocks.map(() => 0));
  blocks.forEach(({ first }, b) => {
    for (let c = 0; c <= b; c++) {
      slopes[b][c] =
        2 * kernels.realInnerProduct(halves[b] + first * row, halves[c] + first * row, (n - first) * streams);
      slopes[c][b] = slopes[b][c];
    }
  });
  return slopes;
}
