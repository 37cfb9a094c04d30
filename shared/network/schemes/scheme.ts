// The seam behind which a scheme lives: what a UE reports in each round, and what the receiver makes of it. Every scheme
// starts from conventional CSI and Algorithm 1, and `csi-*` has nothing more.
import type { Matrix } from '../../numeric/linalg/index.js';
import type { CombinerEstimate } from '../../radio/pilots/index.js';
import type { LinkStore } from '../coordination/link-store.js';
import type { Setup } from '../coordination/setup.js';
import type { Bodies, Precoding, Report, ReportKind } from '../protocol/messages.js';

/** What a UE knows when it reports. */
export interface UeView {
  /** Ĝ, (F·N) × M, of each link that it reports. */
  channels: readonly Matrix[];
  /** From this round's DMRS. */
  combiners(): CombinerEstimate;
  /** The mean energy of an entry of Ĝ, summed over the links that it leaves out. */
  leftOutEnergy: number;
}

/** The rows that each link's encoder gets, and the report's fields beside its links. */
export type Content = { rows: Matrix[] } & Pick<Report, 'weights' | 'combiners' | 'outside'>;

/** What the maker of one BS's precoders knows. */
export interface CellView {
  bs: number;
  store: LinkStore;
  /** The precoders that it made last. */
  previous: Precoding | undefined;
  /** The round in which the new ones will be used. */
  round: number;
}

export interface Decision {
  precoding: Precoding;
  /** The channels that a scheme has predicted for them. */
  prediction?: Bodies['prediction'];
}

export interface Scheme {
  kind: ReportKind;
  /** A UE reports the links of its last conventional report, and not the strongest of each new estimate. */
  keepsLinks: boolean;
  report(view: UeView, setup: Setup): Content;
  /** A BS's own precoders, or undefined to keep those that it has. */
  cell(view: CellView, setup: Setup): Decision | undefined;
  /** The same at the central unit, for each BS. */
  central(views: readonly CellView[], setup: Setup): (Decision | undefined)[];
}
