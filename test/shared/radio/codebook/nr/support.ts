import { readFileSync } from 'node:fs';
import type { Matrix } from '../../../../../shared/numeric/linalg/index.js';
import { NR_DEFAULTS, type NrConfig } from '../../../../../shared/radio/codebook/nr/config.js';
import { matrixOf, mean, range } from '../../../../support/matrices.js';

const fixture = (name: string) => readFileSync(new URL(`../../../../fixtures/vectors/${name}`, import.meta.url));

/** Written by reference/make_nr_vectors.py. */
export const { cases: CASES } = JSON.parse(fixture('nr-codebooks.json').toString());
/** Written by reference/make_nr_search_vectors.py. */
export const SEARCH = JSON.parse(fixture('nr-search.expected.json').toString());

export function configOf(given: (typeof CASES)[0]): NrConfig {
  return {
    codebook: given.codebook,
    columns: given.n1,
    rows: given.n2,
    subbands: given.n3,
    maxRank: given.max_rank,
    beams: given.n_beams ?? NR_DEFAULTS.beams,
    phases: given.n_psk ?? NR_DEFAULTS.phases,
    subbandAmplitude: given.subband_amplitude ?? false,
    combination: given.param_combination ?? NR_DEFAULTS.combination,
    precodersPerSubband: given.r ?? 1,
  };
}

export function fromText(text: string) {
  const bytes = Uint8Array.from(text.match(/.{1,8}/g) ?? [], (byte) => Number.parseInt(byte.padEnd(8, '0'), 2));
  return { bytes, bitCount: text.length };
}

export function toText(bytes: Uint8Array, bitCount: number) {
  return Array.from(bytes, (byte) => byte.toString(2).padStart(8, '0'))
    .join('')
    .slice(0, bitCount);
}

/** The leading singular vectors of urban links, as [link][subband]. */
export function searchVectors(rank: number): Matrix[][] {
  const [links, subbands, ports, layers] = SEARCH.shape;
  const file = fixture('nr-search.npy');
  const start = file.length - 8 * links * subbands * ports * layers;
  return range(links).map((link) =>
    range(subbands).map((t) =>
      matrixOf(rank, ports, (layer, port) => {
        const at = start + 8 * (((link * subbands + t) * ports + port) * layers + layer);
        return [file.readFloatLE(at), file.readFloatLE(at + 4)];
      }),
    ),
  );
}

/** |vᴴw|²/(‖v‖²‖w‖²), averaged over the rows of all matrices. */
export function sgcs(wanted: Matrix[], sent: Matrix[]): number {
  return mean(
    wanted.flatMap(({ rows, cols, data: v }, t) =>
      range(rows).map((row) => {
        const w = sent[t].data;
        let [re, im, first, second] = [0, 0, 0, 0];
        for (let at = 2 * row * cols; at < 2 * (row + 1) * cols; at += 2) {
          re += v[at] * w[at] + v[at + 1] * w[at + 1];
          im += v[at] * w[at + 1] - v[at + 1] * w[at];
          first += v[at] ** 2 + v[at + 1] ** 2;
          second += w[at] ** 2 + w[at + 1] ** 2;
        }
        return (re * re + im * im) / Math.max(first * second, 1e-30);
      }),
    ),
  );
}
