import { InputError } from '../../../shared/errors.js';
import { resolveScenario, type Scenario, type ScenarioInput } from '../../../shared/files/scenario/index.js';
import { normSquared, rowBlock, scale } from '../../../shared/numeric/linalg/index.js';
import { randomStream } from '../../../shared/numeric/random/index.js';
import { checkOptions } from '../../../shared/options.js';
import { checkWhole } from '../../../shared/radio/analysis/checks.js';
import { drawErrors } from '../../../shared/radio/analysis/drawn.js';
import { type AnalysisLink, project, retainedSpan, toUnitLength } from '../../../shared/radio/analysis/link.js';
import { csiError, type ErrorTerms, ecsiError } from '../../../shared/radio/analysis/propositions.js';
import { createChannel } from '../../../shared/radio/channel/index.js';
import { effectiveChannels, strongestBeams } from '../../../shared/radio/codebook/index.js';
import { toBeamDomain } from '../../../shared/radio/pilots/index.js';

/** Where the random combiner lies: in the span of the R left singular vectors that CSI retains, or anywhere. */
export type CombinerSpace = 'retained' | 'whole';

export interface ErrorOverSnrOptions {
  snrsDb: readonly number[];
  combiner: CombinerSpace;
  /** The default is 1,000. */
  drops?: number;
  /** Sets the one-ring channel, the seed, N, M, L, R and the CSI-RS length. The default is the paper's scenario. */
  scenario?: ScenarioInput;
  /** Draws the UE's bearing uniformly within ± this angle of the BS's broadside, in place of the scenario's layout. */
  bearingDeg?: number;
}

/** The errors of one kind of report. Each is a share of the mean of ‖f‖²: take 10·log10 for dB. */
export interface MeanError {
  /** By Monte Carlo. */
  drawn: number;
  /** By the proposition. */
  analytic: ErrorTerms;
  /** Each drop's own error, not divided by anything, for intervals and paired comparisons. */
  byDrop: { drawn: number[]; analytic: number[] };
}

export interface ErrorOverSnr {
  points: { snrDb: number; csi: MeanError; ecsi: MeanError }[];
  /** ‖f‖² */
  energyByDrop: number[];
}

type FixedLink = Omit<AnalysisLink, 'noiseVariance'>;

/** The scenario with one link, whose length is of no account since it is scaled. */
function withinBearing(scenario: Scenario, bearingDeg: number): Scenario {
  const share = 2 * randomStream(scenario.seed, scenario.drop, 'position', 0, 0).uniform() - 1;
  const bearing = (share * bearingDeg * Math.PI) / 180;
  return {
    ...scenario,
    bs: { ...scenario.bs, count: 1, positionsM: [[0, 0]] },
    ue: { ...scenario.ue, count: 1, positionsM: [[Math.cos(bearing), Math.sin(bearing)]] },
  };
}

/** The link from BS 0 to UE 0, scaled to unit mean entry power, and a combiner of unit length. */
function drawLink(scenario: Scenario, space: CombinerSpace): FixedLink {
  const { beams, rank } = scenario.feedback;
  const raw = rowBlock(createChannel({ scenario }).at(0, 0)[0], 0, scenario.ue.antennas);
  const channel = scale(toUnitLength(toBeamDomain(raw)), Math.sqrt(raw.rows * raw.cols));
  let combiner = randomStream(scenario.seed, scenario.drop, 'analysis-combiner', 0, 0).complexNormal(1, raw.rows);
  if (space === 'retained') combiner = project(combiner, retainedSpan(strongestBeams(channel, beams).rows, rank));
  return { channel, combiner: toUnitLength(combiner), beams, rank };
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

function meanError(drawn: number[], analytic: ErrorTerms[], energy: number): MeanError {
  const share = (term: keyof ErrorTerms): number => sum(analytic.map((terms) => terms[term])) / energy;
  return {
    drawn: sum(drawn) / energy,
    analytic: { beam: share('beam'), rank: share('rank'), noise: share('noise'), total: share('total') },
    byDrop: { drawn, analytic: analytic.map((terms) => terms.total) },
  };
}

/**
 * Both propositions beside their Monte Carlo values, averaged over one-ring links and random combiners. The estimate
 * has noise of variance 1/(SNR·τB) in each entry, and nothing is quantized. Every SNR sees the same drops.
 */
export function errorOverSnr(options: ErrorOverSnrOptions): ErrorOverSnr {
  checkOptions('errorOverSnr', options, {
    snrsDb: true,
    combiner: true,
    drops: true,
    scenario: true,
    bearingDeg: true,
  });
  const { snrsDb, combiner, drops = 1000, scenario: input = {}, bearingDeg } = options;
  checkWhole('drops', drops, 1, 1_000_000);
  if (combiner !== 'retained' && combiner !== 'whole') {
    throw new InputError(`combiner is ${JSON.stringify(combiner)}, but must be retained or whole.`);
  }
  if (bearingDeg !== undefined && !(bearingDeg >= 0 && bearingDeg <= 180)) {
    throw new InputError(`bearingDeg is ${bearingDeg}, but must be from 0 to 180.`);
  }
  if (input.channel?.file !== undefined) {
    throw new InputError('errorOverSnr draws one-ring links. For a channel of your own, call csiError and ecsiError.');
  }
  const scenario = resolveScenario(input);
  const links = Array.from({ length: drops }, (_, drop) => {
    const drawn = { ...scenario, drop };
    return drawLink(bearingDeg === undefined ? drawn : withinBearing(drawn, bearingDeg), combiner);
  });
  const energyByDrop = links.map((link) => normSquared(effectiveChannels(link.channel, link.combiner)));
  const energy = sum(energyByDrop);
  const points = snrsDb.map((snrDb) => {
    const noiseVariance = 10 ** (-snrDb / 10) / scenario.pilots.csiRsLength;
    const noisy = links.map((link) => ({ ...link, noiseVariance }));
    const drawn = noisy.map((link, drop) =>
      drawErrors(link, randomStream(scenario.seed, drop, 'analysis-noise', 0, 0)),
    );
    return {
      snrDb,
      csi: meanError(
        drawn.map(({ csi }) => csi),
        noisy.map((link) => csiError(link)),
        energy,
      ),
      ecsi: meanError(
        drawn.map(({ ecsi }) => ecsi),
        noisy.map((link) => ecsiError(link)),
        energy,
      ),
    };
  });
  return { points, energyByDrop };
}
