// The Monte Carlo counterpart of the two propositions: the UE's true choice of beams and the true SVD, on one noisy
// estimate.

import { clone, normSquared, subtract } from '../../numeric/linalg/index.js';
import type { RandomStream } from '../../numeric/random/index.js';
import { type BeamRows, effectiveChannels, expandBeams, strongestBeams } from '../codebook/index.js';
import { type AnalysisLink, checkLink, checkRank, project, retainedSpan } from './link.js';

/** ‖f − f̂‖² for each kind of report, both made from the same draw of the estimation noise. */
export function drawErrors(link: AnalysisLink, random: Pick<RandomStream, 'addNoise'>): { csi: number; ecsi: number } {
  checkLink(link);
  checkRank(link);
  const { channel, combiner, beams, rank, noiseVariance } = link;
  const estimate = clone(channel);
  random.addNoise(estimate, noiseVariance);
  const effective = effectiveChannels(channel, combiner);
  const errorOf = (report: BeamRows): number => normSquared(subtract(effective, expandBeams(report, channel.cols)));

  // Cutting Ĝ to rank R and then combining is the same as combining with c projected on the retained span.
  const selected = strongestBeams(estimate, beams);
  const projected = project(combiner, retainedSpan(selected.rows, rank));
  return {
    csi: errorOf({ beams: selected.beams, rows: effectiveChannels(selected.rows, projected) }),
    ecsi: errorOf(strongestBeams(effectiveChannels(estimate, combiner), beams)),
  };
}
