// Two ways to the same W = (A + D)⁻¹X: a system with an unknown for each beam, or one with an unknown for each stream.
import { type Matrix, outerSum, rowBlock, transpose } from '../../numeric/linalg/index.js';
import { type Address, kernels } from '../../numeric/linalg/kernels.js';
import {
  begin,
  CONJUGATE_A,
  copyOut,
  place,
  reals,
  reserve,
  reserveZeros,
  SIZE,
} from '../../numeric/linalg/workspace.js';
import type { Block, JointSolver, JointSystem } from './joint-system.js';

/** Places the Cholesky factor of the n × n matrix at `a`. */
function placeFactor(a: Address, n: number, shift: number): Address {
  const u = reserve(n * n);
  if (!kernels.cholesky(u, a, n, shift)) {
    throw new RangeError('Joint precoding needs finite channels and positive weights.');
  }
  return u;
}

function energyAt(x: Address, count: number): number {
  return kernels.realInnerProduct(x, x, count);
}

function blockPowers(blocks: readonly Block[], w: Address, streams: number): number[] {
  return blocks.map(({ first, beams }) => energyAt(w + first * streams * SIZE, beams.length * streams));
}

/** A symmetric table, from its entries with c ≤ b. */
function symmetric(size: number, entry: (b: number, c: number) => number): number[][] {
  const table: number[][] = [];
  for (let b = 0; b < size; b++) {
    table.push([]);
    for (let c = 0; c <= b; c++) table[b][c] = table[c][b] = entry(b, c);
  }
  return table;
}

/** Factors A + D = UᴴU, n × n. */
function overBeams({ blocks, rooted, targets }: JointSystem): JointSolver {
  const { rows: n, cols: streams } = targets;
  const row = streams * SIZE;
  const gram = outerSum(transpose(rooted));

  const slopes = (precoders: Matrix, factor: Matrix): number[][] => {
    begin();
    const u = place(factor);
    // U⁻ᴴW_b is zero above its block, so only the rest is stored: each address is where its row 0 would be.
    const halves = blocks.map(({ first, beams }) => {
      const start = place(rowBlock(precoders, first, beams.length)) - first * row;
      reserveZeros((n - first - beams.length) * streams);
      kernels.solveLower(u, n, first, start, SIZE, row, streams);
      return start;
    });
    return symmetric(blocks.length, (b, c) => {
      const { first } = blocks[b];
      return 2 * kernels.realInnerProduct(halves[b] + first * row, halves[c] + first * row, (n - first) * streams);
    });
  };

  return (multipliers) => {
    begin();
    const a = place(gram);
    const memory = reals();
    blocks.forEach(({ first, beams }, b) => {
      for (let i = first; i < first + beams.length; i++) memory[(a >> 3) + 2 * i * (n + 1)] += multipliers[b];
    });
    const u = placeFactor(a, n, 0);
    const x = place(targets);
    kernels.solveLower(u, n, 0, x, SIZE, row, streams);
    const gain = energyAt(x, n * streams);
    kernels.solveUpper(u, n, x, SIZE, row, streams);
    const precoders = copyOut(x, n, streams);
    const factor = copyOut(u, n, n);
    return { precoders, powersW: blockPowers(blocks, x, streams), gain, powerSlopes: () => slopes(precoders, factor) };
  };
}

/** The Gram form: W = D⁻¹Φ·K⁻¹·diag(roots), with K = I + Σ Φ_bᴴΦ_b/ν_b = UᴴU, T × T. */
function overStreams({ blocks, rooted, roots }: JointSystem): JointSolver {
  const { rows: n, cols: streams } = rooted;
  const row = streams * SIZE;
  const square = streams * streams;
  const grams = blocks.map(({ first, beams }) => transpose(outerSum(rowBlock(rooted, first, beams.length))));

  // (A + D)⁻¹ = D⁻¹ − D⁻¹Φ·K⁻¹·ΦᴴD⁻¹.
  const slopes = (multipliers: readonly number[], powersW: number[], precoders: Matrix, factor: Matrix): number[][] => {
    begin();
    const [u, phi, w] = [place(factor), place(rooted), place(precoders)];
    const halves = blocks.map(({ first, beams }) => {
      const half = reserve(square);
      const [left, right] = [phi + first * row, w + first * row];
      kernels.product(half, row, SIZE, left, SIZE, row, right, row, SIZE, streams, beams.length, streams, CONJUGATE_A);
      kernels.solveLower(u, streams, 0, half, SIZE, row, streams);
      return half;
    });
    return symmetric(blocks.length, (b, c) => {
      const coupled = kernels.realInnerProduct(halves[b], halves[c], square) / multipliers[c];
      return (2 * ((b === c ? powersW[b] : 0) - coupled)) / multipliers[b];
    });
  };

  return (multipliers) => {
    begin();
    const k = reserveZeros(square);
    grams.forEach((gram, b) => {
      kernels.addScaled(k, place(gram), square, 1 / multipliers[b]);
    });
    const u = placeFactor(k, streams, 1);
    const z = reserveZeros(square);
    for (let t = 0; t < streams; t++) reals()[(z >> 3) + 2 * t * (streams + 1)] = roots[t];
    for (let t = 0; t < streams; t += 4) {
      kernels.solveLower(u, streams, t, z + t * SIZE, SIZE, row, Math.min(4, streams - t));
    }
    const gain = -energyAt(z, square);
    kernels.solveUpper(u, streams, z, SIZE, row, streams);
    const w = reserve(n * streams);
    kernels.product(w, row, SIZE, place(rooted), row, SIZE, z, row, SIZE, n, streams, streams, 0);
    blocks.forEach(({ first, beams }, b) => {
      kernels.scale(w + first * row, SIZE, beams.length * streams, 1 / multipliers[b]);
    });
    const powersW = blockPowers(blocks, w, streams);
    const precoders = copyOut(w, n, streams);
    const factor = copyOut(u, streams, streams);
    return { precoders, powersW, gain, powerSlopes: () => slopes(multipliers, powersW, precoders, factor) };
  };
}

/** The form with fewer multiply-adds for a solution and its slopes. */
export function jointSolver(system: JointSystem): JointSolver {
  const { rows: n, cols: T } = system.rooted;
  const B = system.blocks.length;
  const streamsCost = T ** 3 * (1 + B / 2) + 2 * n * T * T;
  const beamsCost = n ** 3 / 6 + n * n * T * (1 + B / 6);
  return streamsCost < beamsCost ? overStreams(system) : overBeams(system);
}
