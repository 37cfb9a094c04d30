import { type Matrix, zeros } from '../../numeric/linalg/index.js';
import { type JointSolution, type JointSystem, jointSystem } from './joint-system.js';
import { findMultipliers } from './multipliers.js';

/**
 * Joint transmission. `channels` holds each BS's effective channels to all T streams (T × M). With f the channels of
 * one stream stacked over the BSs and A = Σ weight·f fᴴ, w = (A + D)⁻¹·weight·f, where D repeats one ν for each BS.
 * Each ν is at least 10⁻⁹ times the trace of its BS's block of A, and is above that only where the BS uses all of ρ.
 * Returns each BS's part of the precoders (T × M).
 */
export function jointPrecoders(
  channels: readonly Matrix[],
  weights: readonly number[] | undefined,
  powerW: number,
): Matrix[] {
  const system = jointSystem(channels, weights);
  const precoders = channels.map(({ rows, cols }) => zeros(rows, cols));
  if (system.blocks.length > 0) spread(system, findMultipliers(system, powerW), powerW, precoders);
  return precoders;
}

/** Returns each block to its BS's beams. What rounding leaves above the limit is scaled away. */
function spread({ blocks }: JointSystem, solution: JointSolution, powerW: number, precoders: Matrix[]): void {
  const { cols: streams, data } = solution.precoders;
  blocks.forEach(({ bs, beams, first }, block) => {
    const factor = Math.min(1, Math.sqrt(powerW / solution.powersW[block]));
    const out = precoders[bs];
    beams.forEach((beam, i) => {
      for (let t = 0; t < streams; t++) {
        out.data[2 * (t * out.cols + beam)] = factor * data[2 * ((first + i) * streams + t)];
        out.data[2 * (t * out.cols + beam) + 1] = factor * data[2 * ((first + i) * streams + t) + 1];
      }
    });
  });
}
