import type { Matrix } from '../../numeric/linalg/index.js';
import type { Options } from '../options.js';
import type { KnownChannels } from './precoders.js';

/** How known channels become precoders, on one subband and in the beam domain. */
export interface Design {
  /** One BS's precoders: a row for each of its own streams, in the order of `known`, with Σ‖w‖² ≤ `powerW`. */
  cell(known: readonly KnownChannels[], antennas: number, powerW: number, options: Options): Matrix;
  /** Each BS's part of the precoders of all streams, as `jointPrecoders` gives them. Without it, `*-jt` is refused. */
  joint?(channels: readonly Matrix[], weights: readonly number[] | undefined, powerW: number): Matrix[];
}
