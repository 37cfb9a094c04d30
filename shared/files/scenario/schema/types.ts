import type { ModelName, ModelSettings } from '../../../radio/channel/create.js';
import type { ChannelFile, Position } from '../../../radio/channel/types.js';
import type { NrCodebookName, NrKeys } from '../../../radio/codebook/nr/config.js';
import type { Options } from '../../../radio/options.js';
import type { Plugins } from '../../../radio/plugins.js';

export type Scheme = `${'csi' | 'ecsi' | 'tracked'}-${'sc' | 'ic' | 'jt'}`;
export type Architecture = 'distributed' | 'centralized';
export type { Position };

/** An end of a backhaul link: a BS by its id, or the central unit. */
export type BackhaulEnd = number | 'central-unit';

export interface LinkQuality {
  latencyMs: number;
  /** Each message is delayed further by a time drawn uniformly between 0 and this. */
  jitterMs: number;
  loss: number;
  rateMbps: number | 'unlimited';
}

/** Replaces the backhaul's qualities on one link, in both directions. */
export interface LinkOverride extends Partial<LinkQuality> {
  between: [BackhaulEnd, BackhaulEnd];
}

/** Drops what is sent in [fromMs, toMs) of the run's clock: on one link or, without `between`, on all. */
export interface Outage {
  fromMs: number;
  toMs: number;
  between?: [BackhaulEnd, BackhaulEnd];
}

/** New qualities from a round's start on: for one link or, without `between`, for all. A link's own still hold. */
export interface BackhaulChange extends Partial<LinkQuality> {
  round: number;
  between?: [BackhaulEnd, BackhaulEnd];
  /** True drops every message. */
  cut?: boolean;
}

export interface UplinkChange {
  round: number;
  latencyMs?: number;
  loss?: number;
}

/** A node goes off the air at a round's start, or comes back. */
export interface NodeChange {
  round: number;
  /** Such as `bs0`, `ue3` or `central-unit`. */
  node: string;
  onAir: boolean;
}

export type AxisName = 'bs' | 'ue' | 'ueAntenna' | 'bsAntenna' | 'drop' | 'time' | 'frequency' | 'path' | 'complex';

/** What an axis of a stored array means: a name, several stacked with the slowest first, or the one index to take. */
export type Axis = AxisName | `${AxisName}*${string}` | number;

/**
 * A scenario with every key resolved. Running it again repeats the run. An optional key that is absent has its default,
 * which derived.ts supplies.
 */
export interface Scenario {
  formatVersion: 1;
  seed: number;
  drop: number;
  scheme: Scheme;
  architecture: Architecture;
  rounds: number;
  nodeChanges?: NodeChange[];
  bs: ModelSettings['bs'] & {
    count: number;
    antennas: number;
    powerDbm: number;
    noiseDbm: number;
    positionsM?: Position[];
  };
  ue: ModelSettings['ue'] & {
    count: number;
    antennas: number;
    /** With `chooseStreams`, the most that a UE takes. */
    streams: number;
    chooseStreams?: boolean;
    powerDbm: number;
    noiseDbm: number;
    speedKmh: number;
    positionsM?: Position[];
    serving?: number[];
  };
  band?: { subbands?: number; subbandMhz?: number };
  channel: ModelSettings['channel'] & {
    model?: ModelName;
    carrierGhz: number;
    file?: string;
    variable?: string | [real: string, imaginary: string];
    acquisitionVariable?: string;
    axes?: Axis[];
    ues?: number[];
    delays?: string;
    frequencies?: number[];
    gainDb?: number;
  };
  layout?: ModelSettings['layout'];
  pilots: {
    csiRsLength: number;
    dmrsLength: number;
    srsLength: number;
    /** Rounds from one CSI-RS to the next. */
    csiRsPeriod: number | 'once';
    ideal: boolean;
    csiRs: 'beams' | 'ports';
  };
  feedback: {
    codebook?: 'paper' | NrCodebookName;
    nr?: NrKeys;
    beams: number;
    rank: number;
    amplitudeBits: number;
    phaseBits: number;
    normBits: number;
    interferers: number | 'all';
    whiten?: boolean;
    differential: boolean;
    coding?: string;
    lossless: boolean;
    reacquirePeriod?: number;
  };
  precoding: {
    design?: string;
    fullPower?: boolean;
    csiIterations: number;
    start: 'random' | 'identity';
    weighted: boolean;
    acquisition: 'csi' | 'srs';
  };
  tracking?: { dopplerHz?: number | 'auto'; objective?: 'fair' | 'sum-rate'; steps?: number };
  timing: {
    roundMs: number;
    clock: 'virtual' | 'wall';
    /** With `chooseSlowdown`, the least that a run takes. */
    slowdown: number;
    chooseSlowdown?: boolean;
  };
  backhaul: LinkQuality & { links?: LinkOverride[]; outages?: Outage[]; changes?: BackhaulChange[] };
  uplink: { latencyMs: number; loss: number; changes?: UplinkChange[] };
  options?: Options;
}

/** All that a run needs: the resolved scenario and, if it names one, its channel file in memory. */
export interface PreparedScenario {
  scenario: Scenario;
  channelFile?: ChannelFile;
  /** The user's own precoders and codings, which the scenario may name. */
  plugins?: Plugins;
}
