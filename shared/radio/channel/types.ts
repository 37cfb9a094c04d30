import type { Matrix } from '../../numeric/linalg/matrix.js';

/** The channels at one instant: for each BS a (K·F·N) × M matrix in the antenna domain, UE slowest and then subband. */
export type ChannelSample = readonly Matrix[];

/** In metres. */
export type Position = [x: number, y: number];

/** Where the nodes stand. Only a layout of sectors has the optional fields. */
export interface Layout {
  /** The three sectors of a site share its position. */
  bs: Position[];
  ue: Position[];
  /** Where each sector looks, from +x towards +y. */
  bsBearingsDeg?: number[];
  /** A sector's area is the hexagon of a third of this radius that lies along its bearing, with the site as a corner. */
  siteDistanceM?: number;
  /** Each site has an image at each of these shifts, and a UE sees the nearest. Empty without wraparound. */
  wraparoundM?: Position[];
  ueIndoor?: boolean[];
  ueHeightsM?: number[];
}

/** The true channel of one drop. Only the medium holds it. */
export interface Channel {
  /** The BS of each UE. */
  readonly serving: number[];
  readonly layout?: Layout;
  /** A static channel returns the same object every time. Acquisition is round −1. */
  at(timeNs: number, round: number): ChannelSample;
}

/** What every model is told. Each adds settings of its own, and a scenario has the keys of all. */
export interface NetworkSettings {
  seed: number;
  drop: number;
  bs: { count: number; antennas: number; positionsM?: Position[] };
  ue: { count: number; antennas: number; speedKmh: number; positionsM?: Position[] };
  band?: { subbands?: number; subbandMhz?: number };
  channel: { carrierGhz: number };
}

/** One drop of a model. */
export interface Draw extends Omit<Channel, 'serving'> {
  /** Unless the user chooses, a UE is served by the BS with the highest. */
  merit(bs: number, ue: number): number;
}

/** A source of channels. The same settings always give the same drop. */
export type ChannelModel<Settings> = (settings: NetworkSettings & Settings, file?: ChannelFile) => Draw;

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
