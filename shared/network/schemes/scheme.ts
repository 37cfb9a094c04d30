// The seam behind which a scheme lives: what a UE reports in each round, and what the receiver makes of it. Every scheme
// starts from conventional CSI and Algorithm 1, and `csi-*` has nothing more.
import type { Matrix } from '../../numeric/linalg/index.js';
import type { CombinerEstimate } from '../../radio/pilots/index.js';
import type { LinkStore } from '../coordination/link-store.js';
import type { Setup } from '../coordination/setup.js';
import type { Precoding, Report } from '../protocol/messages.js';

/** What a UE knows when it reports. */
export interface UeView {
  /** Ĝ, (F·N) × M, of each link that it reports. */
  channels: readonly Matrix[];
  /** From this round's DMRS. */
  combiners(): CombinerEstimate;
}

/** The rows that each link's encoder gets, and the report's fields beside its links. */
export type Content = { rows: Matrix[] } & Pick<Report, 'weights'>;

/** What the central unit knows when it answers. The lists are by BS. */
export interface CentralView {
  stores: readonly LinkStore[];
  precodings: readonly (Precoding | undefined)[];
}

export interface Scheme {
  report(view: UeView, setup: Setup): Content;
  /** A BS's own precoders for a round, or undefined to keep those that it has. */
  cell(bs: number, store: LinkStore, round: number, setup: Setup): Precoding | undefined;
  /** The same for each BS. */
  central(view: CentralView, setup: Setup): (Precoding | undefined)[];
}
