import type { ScenarioInput } from '../../shared/files/scenario/index.js';
import type { Scenario } from '../../shared/files/scenario/schema/types.js';
import type { Comparison } from '../../shared/numeric/statistics.js';
import type { PluginId } from '../../shared/radio/plugins.js';

export const SWEEP_FORMAT_VERSION = 1;

/** Scenario values by dotted key, such as `{ scheme: 'ecsi-ic', 'feedback.beams': 4 }`. */
export type PointValues = Record<string, unknown>;

export interface SweepOptions {
  /** Unresolved, so that `auto` values follow the varied keys. The default is the paper's scenario. */
  scenario?: ScenarioInput;
  /**
   * Values by dotted key. The sweep covers their product, and the last key changes fastest.
   * Keys that are joined by commas take each value together.
   */
  vary?: Record<string, readonly unknown[]>;
  /** An explicit list of points. With `vary`, each of them is combined with the whole product. */
  points?: readonly PointValues[];
  /** Varied keys with one value each. A point is compared with the one that has these and is otherwise the same. */
  baseline?: PointValues;
  /** Files with your own precoders and codings. */
  plugins?: readonly string[];
  /** Every point runs drops 0 to `drops` − 1. The default is 100, or all that a channel file has if that is fewer. */
  drops?: number;
  /** Worker threads. The default is one per core. */
  workers?: number;
  /** A point's figures are averaged over this many final rounds. The default is 1. */
  lastRounds?: number;
  /** A folder for the result files and the checkpoint. A sweep that finds its own checkpoint there resumes. */
  out?: string;
  /** Replaces a different sweep in `out`, which is otherwise refused. */
  overwrite?: boolean;
  /** A folder for the checkpoint alone, without result files. Different sweeps can share it and reuse common points. */
  checkpoint?: string;
  /** A `redis://` address. Machines that run `ecsi worker` then compute the drops. */
  queue?: string;
  onProgress?: (progress: SweepProgress) => void;
  /** Receives what a user should know while the sweep runs, such as that it waits for a worker. */
  onNotice?: (message: string) => void;
  /** Receives each point's per-drop values when it is complete. `index` is its place in the result's `points`. */
  onSamples?: (samples: PointSamples, index: number) => void;
  signal?: AbortSignal;
}

/** What the medium's API needs of a sweep beyond the library's options. */
export interface SweepHost {
  /** Confines `channel.file` to this folder. */
  dataDir?: string;
  /** Once, before any drop. */
  onPlan?: (plan: {
    drops: number;
    lastRounds: number;
    points: Pick<SweepPoint, 'values' | 'scenario'>[];
    warnings: string[];
  }) => void;
  /** A point so far: its drops from 0 on, without a gap. */
  onPoint?: (index: number, soFar: PointSoFar) => void;
}

export interface PointSoFar extends Pick<SweepPoint, 'drops' | 'meanSumRate' | 'ci95' | 'meanSumRateByRound'> {
  sumRates: Float64Array;
}

/** Drops are counted over all points. */
export interface SweepProgress {
  doneDrops: number;
  totalDrops: number;
  /** The part of `doneDrops` that came from the checkpoint. */
  resumedDrops: number;
  elapsedMs: number;
  /** Null until there is a speed to go by. */
  remainingMs: number | null;
}

/** Interpolated linearly between ranks, as `numpy.percentile` does by default. */
export type Percentiles = Record<'p1' | 'p5' | 'p10' | 'p25' | 'p50' | 'p75' | 'p90' | 'p95' | 'p99', number>;

/**
 * Rates are in bit/s/Hz. Unless it says otherwise, a figure is first averaged over the last rounds of each drop.
 * An interval is the half-width of Student's 95 % interval over drops, and null for a single drop.
 */
export interface SweepPoint {
  values: PointValues;
  drops: number;
  meanSumRate: number;
  ci95: number | null;
  meanSumRateByRound: number[];
  ci95ByRound: (number | null)[];
  /** The sum rate over the number of BSs. */
  meanCellRate: number;
  /** Over the whole band. Null for a scenario without `band`. */
  meanSumRateMbps: number | null;
  p5UeRate: number;
  p10StreamRate: number;
  p10UeRate: number;
  sumRatePercentiles: Percentiles;
  streamRatePercentiles: Percentiles;
  ueRatePercentiles: Percentiles;
  /** The mean over rounds 1 and later; null if there are none. */
  feedbackBitsPerRound: number | null;
  /** Round 0 holds the CSI reports. */
  meanFeedbackBitsByRound: number[];
  /** The mean over rounds 1 and later; null if there are none. */
  backhaulBitsPerRound: number | null;
  meanAcquisitionMs: number;
  acquisitionMsCi95: number | null;
  meanAcquisitionBackhaulBits: number;
  /** The mean of the rounds' `ownCellAgeMs`, where they have one. */
  meanOwnCellAgeMs: number | null;
  /** The mean of the rounds' `otherCellAgeMs`, where they have one. */
  meanOtherCellAgeMs: number | null;
  /** Of the reports of the last rounds or, if they have none, of all. */
  meanSgcs: number | null;
  /** The part of `feedbackBitsPerRound` that is standard PMIs. Null without an NR codebook. */
  pmiBitsPerRound: number | null;
  /** The same for the reports before round 0. */
  meanAcquisitionPmiBits: number | null;
  /** Under `tracked-*`. The mean is taken before the logarithm. */
  predictionErrorDb: number | null;
  versusBaseline?: Comparison;
  /** With every key resolved. `ecsi run --drop N` on it repeats drop N. */
  scenario: Scenario;
}

export interface SweepResult {
  formatVersion: typeof SWEEP_FORMAT_VERSION;
  /** The scenario without the varied values or, if it is only valid with them, the first point's. */
  scenario: Scenario;
  lastRounds: number;
  points: SweepPoint[];
  /** Reasons why the numbers may not be those that the user meant. */
  warnings: string[];
  baseline?: PointValues;
  /** Those that any point uses. */
  plugins?: PluginId[];
  /** Drops or points are missing, because the stored ones are of code that gave other results. */
  partial?: true;
}

/** One point's values in the order of its drops, for paired comparisons and distributions. */
export interface PointSamples {
  /** [drop], averaged over the last rounds. */
  sumRates: Float64Array;
  /** [round][drop] */
  sumRatesByRound: Float64Array[];
  /** Round 0, flat: stream s of UE k in drop d is at (d·K + k)·S + s. It is NaN if the UE did not choose it. */
  firstStreamRates: Float64Array;
  /** Each stream's mean over the last rounds, in the same order. */
  lastStreamRates: Float64Array;
}
