import { normSquared, subtract } from '../../numeric/linalg/index.js';
import { checkOptions } from '../../options.js';
import { effectiveChannels, strongestBeams } from '../codebook/index.js';
import { type AnalysisLink, beamEnergies, checkLink, checkRank, project, retainedSpan } from './link.js';
import { conditionalNoiseEnergy } from './q-functions.js';
import { beamSelection } from './selection.js';

/** The mean of ‖f − f̂‖², where f = Gᴴc is the effective channel and f̂ what the BS makes of a report. Linear, not dB. */
export interface ErrorTerms {
  /** From the beams that the report leaves out. */
  beam: number;
  /** From the singular modes that the report leaves out. Always 0 for ECSI. */
  rank: number;
  /** From the estimation noise. */
  noise: number;
  total: number;
}

export interface EcsiErrorOptions {
  /**
   * A beam is selected more often when its noise adds to it. With this option the noise term allows for that bias,
   * through the Nuttall function, and so also holds at low SNR.
   */
  conditionalNoise?: boolean;
}

function termsOf(beam: number, rank: number, noise: number): ErrorTerms {
  return { beam, rank, noise, total: beam + rank + noise };
}

/** Σ (1 − p_m)·|f_m|² */
function missedEnergy(effectiveEnergies: Float64Array, probabilities: number[]): number {
  return probabilities.reduce((sum, probability, beam) => sum + (1 - probability) * effectiveEnergies[beam], 0);
}

/**
 * Proposition 1: the effective-channel error of conventional CSI without quantization,
 *
 *     Σ_m (1 − p_m)·|f_m|²  +  Σ_{r>R} λ_r²·|u_rᴴc|²  +  σ²·(L·‖c‖² − (L − R)·Σ_{r>R} |u_rᴴc|²),
 *
 * where λ and u belong to the L strongest true beams. The last term is of first order in the noise.
 */
export function csiError(link: AnalysisLink): ErrorTerms {
  checkLink(link);
  checkRank(link);
  const { channel, combiner, beams, rank, noiseVariance } = link;
  const { probabilities } = beamSelection({
    energies: beamEnergies(channel),
    beams,
    order: channel.rows,
    noiseVariance,
  });
  const selected = strongestBeams(channel, beams).rows;
  const discarded = subtract(combiner, project(combiner, retainedSpan(selected, rank)));
  return termsOf(
    missedEnergy(beamEnergies(effectiveChannels(channel, combiner)), probabilities),
    normSquared(effectiveChannels(selected, discarded)),
    noiseVariance * (beams * normSquared(combiner) - (beams - rank) * normSquared(discarded)),
  );
}

/**
 * Proposition 2: the effective-channel error of ECSI without quantization,
 *
 *     Σ_m (1 − p_m)·|f_m|²  +  L·σ²·‖c‖²,
 *
 * where beams are selected by the energy of the effective channel itself.
 */
export function ecsiError(link: AnalysisLink, options: EcsiErrorOptions = {}): ErrorTerms {
  checkOptions('ecsiError', options, { conditionalNoise: true });
  const { conditionalNoise = false } = options;
  checkLink(link);
  const { channel, combiner, beams } = link;
  const energies = beamEnergies(effectiveChannels(channel, combiner));
  const noiseVariance = link.noiseVariance * normSquared(combiner);
  const { threshold, probabilities } = beamSelection({ energies, beams, order: 1, noiseVariance });
  const noiseOf = (beam: number): number =>
    probabilities[beam] && probabilities[beam] * conditionalNoiseEnergy(energies[beam], threshold, noiseVariance);
  const noise = conditionalNoise
    ? probabilities.reduce((sum, _, beam) => sum + noiseOf(beam), 0)
    : beams * noiseVariance;
  return termsOf(missedEnergy(energies, probabilities), 0, noise);
}
