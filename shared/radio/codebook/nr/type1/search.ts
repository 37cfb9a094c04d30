// An exhaustive search for the codeword whose columns w overlap most with the wanted layers v: Σ|wᴴv|² over all pairs.
// With a and b the projections of v's two polarizations on a beam, 2|wᴴv|² = |a|² + |b|² + 2·sign·Re(conj(φ·a)·b).
import { innerProducts, type Matrix, zeros } from '../../../../numeric/linalg/index.js';
import type { NrConfig } from '../config.js';
import { reshaped } from '../vectors.js';
import { type Codewords, codewordsOf, type Type1Indices } from './codewords.js';

/** Codewords that span the same space are told apart by the order of their layers. */
const OWN_LAYER_WEIGHT = 1.001;

/** What each beam adds to the score as the first or the second of a pair, at the place 2·beam or 2·beam + 1. */
interface Terms {
  /** The part that no co-phase changes. */
  energies: Float64Array;
  /** For each subband, the number z that adds Re(conj(φ)·z). */
  crosses: Float64Array;
}

function termsOf({ beams, signs }: Codewords, vectors: Matrix, subbands: number): Terms {
  const rank = signs.length;
  const x = innerProducts(beams, reshaped(vectors, beams.cols)).data;
  const energies = zeros(1, beams.rows).data;
  const crosses = zeros(2 * beams.rows, subbands).data;
  for (let second = 0; second < Math.min(rank, 2); second++) {
    for (let wanted = 0; wanted < rank; wanted++) {
      let weight = 0;
      let signed = 0;
      for (let column = second; column < rank; column += 2) {
        const share = column === wanted ? OWN_LAYER_WEIGHT : 1;
        weight += share;
        signed += 2 * share * signs[column];
      }
      for (let place = second, at = 4 * wanted; place < energies.length; place += 2) {
        let energy = 0;
        for (let t = 0, to = 2 * place * subbands; t < subbands; t++, to += 2, at += 4 * rank) {
          energy += x[at] * x[at] + x[at + 1] * x[at + 1] + x[at + 2] * x[at + 2] + x[at + 3] * x[at + 3];
          crosses[to] += signed * (x[at] * x[at + 2] + x[at + 1] * x[at + 3]);
          crosses[to + 1] += signed * (x[at] * x[at + 3] - x[at + 1] * x[at + 2]);
        }
        energies[place] += weight * energy;
      }
    }
  }
  return { energies, crosses };
}

export function search(config: NrConfig, vectors: Matrix, rank: number): Type1Indices {
  const { subbands } = config;
  const codewords = codewordsOf(config, rank);
  const { sizes, pairs } = codewords;
  const { energies, crosses } = termsOf(codewords, vectors, subbands);
  let best = 0;
  let bestScore = -Infinity;
  for (let pair = 0; pair < pairs.length; pair += 2) {
    const first = 2 * pairs[pair];
    const second = 2 * pairs[pair + 1] + 1;
    // Twice the best co-phase's term, without a branch: 2·max(p, q) = p + q + |p − q|.
    let score = 2 * (energies[first] + energies[second]);
    for (let t = 0, a = 2 * first * subbands, b = 2 * second * subbands; t < subbands; t++, a += 2, b += 2) {
      const sum = crosses[a] + crosses[b] + crosses[a + 1] + crosses[b + 1];
      const difference = crosses[a] + crosses[b] - crosses[a + 1] - crosses[b + 1];
      score += (rank === 1 ? Math.abs(sum) : sum) + Math.abs(difference);
    }
    if (score <= bestScore) continue;
    best = pair;
    bestScore = score;
  }
  const i2 = Array.from({ length: subbands }, (_, t) => {
    const [a, b] = [2 * (2 * pairs[best] * subbands + t), 2 * ((2 * pairs[best + 1] + 1) * subbands + t)];
    const [re, im] = [crosses[a] + crosses[b], crosses[a + 1] + crosses[b + 1]];
    const scores = [re, im, -re, -im].slice(0, sizes[3]);
    return scores.indexOf(Math.max(...scores));
  });
  const direction = Math.floor(best / 2 / sizes[2]);
  return { rank, i11: Math.floor(direction / sizes[1]), i12: direction % sizes[1], i13: (best / 2) % sizes[2], i2 };
}
