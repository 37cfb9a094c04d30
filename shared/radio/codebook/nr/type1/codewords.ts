// Type I single panel, codebookMode 1 (TS 38.214, 5.2.2.2.1).
import { rootsOfUnity } from '../../../../numeric/linalg/fourier.js';
import { type Matrix, zeros } from '../../../../numeric/linalg/index.js';
import { tableCache } from '../../../../numeric/linalg/table-cache.js';
import { setBeam } from '../beams.js';
import { type NrConfig, O1, rowOversampling } from '../config.js';

export interface Type1Indices {
  rank: number;
  i11: number;
  i12: number;
  i13: number;
  /** The co-phase of each subband, in quarter turns. */
  i2: number[];
}

/** The codewords of one panel and rank. Layer l is [u; sign[l]·φ·u]/√2, with u the first beam for even l. */
export interface Codewords {
  /** How many values i11, i12, i13 and i2 take. */
  sizes: [number, number, number, number];
  /** Every beam of a polarization, one to a row. */
  beams: Matrix;
  /** For each (i11, i12, i13), the last fastest: the rows of the first and the second beam. */
  pairs: number[];
  signs: number[];
}

/** From 16 ports on, ranks 3 and 4 point both halves of the panel one way, and differ in the phase between them. */
export function splitsPanel({ columns, rows }: NrConfig, rank: number): boolean {
  return rank > 2 && columns * rows >= 8;
}

/** Tables 5.2.2.2.1-3 and -4: where the second beam lies for each i13, in units of (O1, O2). */
// biome-ignore format: a table
export function offsets({ columns, rows }: NrConfig, rank: number): number[][] {
  if (rank === 1) return [[0, 0]];
  if (rows === 1) return [0, 1, 2, 3, 4].slice(rank === 2 ? 0 : 1, columns).slice(0, 4).map((k) => [k, 0]);
  if (rank === 2) return [[0, 0], [1, 0], [0, 1], columns === rows ? [1, 1] : [2, 0]];
  return [[1, 0], [0, 1], [1, 1], [2, 0]].slice(0, columns + 1);
}

function wholePanel(config: NrConfig, rank: number): Omit<Codewords, 'signs'> {
  const o2 = rowOversampling(config);
  const [across, down] = [O1 * config.columns, o2 * config.rows];
  const steps = offsets(config, rank);
  const beams = zeros(across * down, config.columns * config.rows);
  const pairs: number[] = [];
  for (let m1 = 0; m1 < across; m1++) {
    for (let m2 = 0; m2 < down; m2++) {
      setBeam(config, beams, m1 * down + m2, m1, m2);
      for (const [d1, d2] of steps)
        pairs.push(m1 * down + m2, ((m1 + O1 * d1) % across) * down + ((m2 + o2 * d2) % down));
    }
  }
  return { sizes: [across, down, steps.length, rank === 1 ? 4 : 2], beams, pairs };
}

/** Beams [h; θh] for eight θ, where h is the first half of the beam (2·i11, i12). The second of a pair has −θ. */
function splitPanel(config: NrConfig): Omit<Codewords, 'signs'> {
  const [across, down] = [2 * config.columns, rowOversampling(config) * config.rows];
  const n = config.columns * config.rows;
  const beams = zeros(8 * across * down, n);
  const roots = rootsOfUnity(8).data;
  const pairs: number[] = [];
  for (let row = 0; row < beams.rows; row++) {
    const [direction, step] = [row >> 3, row & 7];
    const [cosine, sine] = [roots[2 * step], -roots[2 * step + 1]];
    setBeam(config, beams, row, 2 * Math.floor(direction / down), direction % down);
    for (let at = 2 * row * n; at < (2 * row + 1) * n; at += 2) {
      beams.data[at + n] = cosine * beams.data[at] - sine * beams.data[at + 1];
      beams.data[at + n + 1] = cosine * beams.data[at + 1] + sine * beams.data[at];
    }
    if (step < 4) pairs.push(row, row + 4);
  }
  return { sizes: [across, down, 4, 2], beams, pairs };
}

const cached = tableCache<string, Codewords>();

export function codewordsOf(config: NrConfig, rank: number): Codewords {
  return cached(`${config.columns} ${config.rows} ${rank}`, () => ({
    ...(splitsPanel(config, rank) ? splitPanel(config) : wholePanel(config, rank)),
    signs: rank === 2 ? [1, -1] : [1, 1, -1, -1].slice(0, rank),
  }));
}

export function precoders(config: NrConfig, { rank, i11, i12, i13, i2 }: Type1Indices): Matrix {
  const { sizes, beams, pairs, signs } = codewordsOf(config, rank);
  const pair = 2 * ((i11 * sizes[1] + i12) * sizes[2] + i13);
  const length = 2 * beams.cols;
  const quarters = rootsOfUnity(4).data;
  const result = zeros(config.subbands * rank, length);
  for (let row = 0; row < result.rows; row++) {
    const [layer, phase] = [row % rank, i2[Math.floor(row / rank)]];
    const cosine = signs[layer] * quarters[2 * phase];
    const sine = -signs[layer] * quarters[2 * phase + 1];
    for (let k = 0, from = pairs[pair + (layer & 1)] * length, to = 2 * row * length; k < length; k += 2) {
      const re = Math.SQRT1_2 * beams.data[from + k];
      const im = Math.SQRT1_2 * beams.data[from + k + 1];
      result.data[to + k] = re;
      result.data[to + k + 1] = im;
      result.data[to + length + k] = cosine * re - sine * im;
      result.data[to + length + k + 1] = cosine * im + sine * re;
    }
  }
  return result;
}
