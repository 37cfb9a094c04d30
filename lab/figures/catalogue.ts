import { InputError } from '../../shared/errors.js';
import { beyond } from './experiments/beyond.js';
import { calibration } from './experiments/calibration/index.js';
import { latency } from './experiments/latency/index.js';
import { nr } from './experiments/nr/index.js';
import { bits } from './experiments/paper/bits.js';
import { cdf } from './experiments/paper/cdf.js';
import { error } from './experiments/paper/error.js';
import { antennas, beams, quantization, spread, ues } from './experiments/paper/parameters.js';
import { rounds } from './experiments/paper/rounds.js';
import { trackingLimits } from './experiments/tracking/limits.js';
import { latencyMap } from './experiments/tracking/map.js';
import { trackingUrban } from './experiments/tracking/urban.js';
import type { Experiment } from './types.js';

const PAPER = [rounds, cdf, error, beams, antennas, ues, quantization, spread, bits];
const LATENCY = [latency, latencyMap, trackingLimits];
export const EXPERIMENTS: readonly Experiment[] = [...PAPER, ...LATENCY, trackingUrban, beyond, calibration, nr];

const CHOICES = new Map<string, readonly Experiment[]>([
  ['paper', PAPER],
  ['all', EXPERIMENTS],
  ...EXPERIMENTS.map((experiment): [string, Experiment[]] => [experiment.name, [experiment]]),
  ['latency', LATENCY],
]);

export const FIGURE_NAMES = [...CHOICES.keys()];

/** The named experiments and groups, each once, in the order of the report. No name means the paper's. */
export function chooseExperiments(names: readonly string[]): Experiment[] {
  const chosen = (names.length > 0 ? names : ['paper']).flatMap((name) => {
    const experiments = CHOICES.get(name.toLowerCase());
    if (experiments) return experiments;
    throw new InputError(`There is no figure ${JSON.stringify(name)}. Choose from: ${FIGURE_NAMES.join(', ')}.`);
  });
  return EXPERIMENTS.filter((experiment) => chosen.includes(experiment));
}
