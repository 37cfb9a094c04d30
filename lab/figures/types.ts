import type { CsvCell, Plot } from '../plot/index.js';
import type { PointSamples, PointValues, SweepOptions, SweepPoint } from '../sweep/index.js';

export const REPRODUCE_FORMAT_VERSION = 1;

/** A value with its 95 % interval. A single drop gives no interval. */
export interface Estimate {
  value: number;
  interval?: [low: number, high: number];
}

export interface Table {
  header: string[];
  rows: CsvCell[][];
}

export interface Figure {
  /** The name of its files, without the extension. */
  name: string;
  caption: string;
  plot: Plot;
  /** The contents of its CSV file. */
  data: Table;
}

/** A result in words and rounded numbers. */
export interface Finding {
  name: string;
  title: string;
  note: string;
  table: Table;
  /** The contents of its CSV file, if no figure's holds the same numbers. */
  data?: Table;
}

export type Verdict = 'consistent' | 'differs' | 'undecided';

export interface Claim {
  /** What was measured to test it. */
  quantity: string;
  /** What the paper says, in short. */
  paper: string;
  measured: Estimate;
  unit: string;
  verdict: Verdict;
  /** The paper's number, where it states one. */
  stated?: number;
  /** The measured value minus `stated`. */
  gap?: number;
}

export interface Outcome {
  figures: Figure[];
  claims?: Claim[];
  findings?: Finding[];
}

/** One scenario over all drops. */
export interface Measurement extends SweepPoint {
  samples: PointSamples;
}

export interface Measurements {
  drops: number;
  /** One of the experiment's `points`. */
  at(values: PointValues): Measurement;
}

/** For an experiment that computes on its own. */
export type Watch = Pick<SweepOptions, 'onProgress' | 'signal'>;

export interface Experiment {
  name: string;
  description: string;
  defaultDrops: number;
  /** The steady figures of its points are means over this many final rounds. */
  lastRounds: number;
  /** What its points start from, if not the paper's scenario. */
  preset?: string;
  /** The scenarios it needs, as changes to that. */
  points: PointValues[];
  evaluate(measurements: Measurements, watch: Watch): Outcome | Promise<Outcome>;
}

export interface ExperimentResult extends Required<Outcome> {
  name: string;
  description: string;
  drops: number;
  /** In an output folder: the build that computed it, if that is not the result's. */
  version?: string;
}

export interface ReproduceResult {
  formatVersion: typeof REPRODUCE_FORMAT_VERSION;
  /** The build of ecsi-emulator that computed it, as in "0.1.0+5d41402a". */
  version: string;
  experiments: ExperimentResult[];
}
