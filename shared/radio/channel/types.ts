import type { Matrix } from '../../numeric/linalg/matrix.js';

/** The channels at one instant: for each BS a (K·N) × M matrix in the antenna domain, with UE k in rows k·N on. */
export type ChannelSample = readonly Matrix[];

/** Where the nodes stand, as [x, y] in metres. */
export interface Layout {
  bs: [number, number][];
  ue: [number, number][];
}

/** The true channel of one drop. Only the medium holds it. */
export interface Channel {
  /** The BS of each UE. */
  readonly serving: number[];
  readonly layout?: Layout;
  /** A static channel returns the same object every time. Acquisition is round −1. */
  at(timeNs: number, round: number): ChannelSample;
}

/** A user's channel file, with its axes understood and its gain applied. */
export interface ChannelFile {
  readonly bsCount: number;
  readonly ueCount: number;
  readonly bsAntennas: number;
  readonly ueAntennas: number;
  readonly subbands: number;
  /** With a `frequency` axis: its size, how many entries are not zero, and the entry of each subband. */
  readonly frequencies?: { stored: number; used: number; taken: readonly number[] };
  /** With `channel.delays`: how many paths make up the subbands. */
  readonly paths?: number;
  /** Why the default axes, which were used, are probably not those of the file. */
  readonly doubt?: string;
  /** Undefined without a `drop` axis: every drop then has the same channel. */
  readonly drops?: number;
  /** Undefined without a `time` axis: the channel is then static. */
  readonly times?: number;
  sample(drop: number, time: number): ChannelSample;
  /** The channel during acquisition, where the scenario names one. Otherwise acquisition sees time sample 0. */
  acquisitionSample?(drop: number): ChannelSample;
}
