// The bits of Type II: TS 38.212, Tables 6.3.1.1.2-5 and 6.3.2.1.2-1 to -5.
import { coefficientPlace, readBasis, writeBasis } from '../beams.js';
import type { NrConfig } from '../config.js';
import type { Family } from '../family.js';
import {
  amplitudeLabel,
  evenThenOdd,
  type FieldReader,
  type FieldWriter,
  invalid,
  phaseLabel,
  width,
} from '../fields.js';
import {
  detailOf,
  picture,
  precoders,
  SUBBAND_LEVELS,
  type Type2Indices,
  type Type2Layer,
  WIDEBAND_LEVELS,
} from './coefficients.js';
import { search } from './search.js';

function nonZero(k1: readonly number[]): number {
  return k1.filter((level) => level > 0).length;
}

function writeSubband(indices: Type2Indices, subband: number, out: FieldWriter): void {
  const n = 2 * indices.beams.length;
  out.section = subband % 2 ? 'odd' : 'even';
  indices.layers.forEach(({ c, steps }, row) => {
    for (let i = 0; i < n; i++) {
      const code = c[subband * n + i];
      out.write(code, width(steps[i]));
      out.label?.({
        name: 'i2,1',
        subband,
        row,
        ...coefficientPlace(indices, i),
        ...phaseLabel('phase', code, steps[i]),
      });
    }
  });
  indices.layers.forEach(({ k2, hasAmplitude }, row) => {
    for (let i = 0; i < n; i++) {
      if (!hasAmplitude[i]) continue;
      const code = k2[subband * n + i];
      out.write(code, 1);
      out.label?.({
        name: 'i2,2',
        subband,
        row,
        ...coefficientPlace(indices, i),
        ...amplitudeLabel('subband amplitude', SUBBAND_LEVELS[code]),
      });
    }
  });
}

function write(config: NrConfig, indices: Type2Indices, out: FieldWriter): void {
  const n = 2 * config.beams;
  // The standard gives the width of this count but not its code. Here it is the count less one.
  for (let row = 0; row < config.maxRank; row++) {
    const count = row < indices.rank ? nonZero(indices.layers[row].k1) : 0;
    out.write(Math.max(count - 1, 0), width(n - 1));
    out.label?.({ name: 'M', row, value: count, meaning: count ? `non-zero amplitudes: ${count}` : 'no such layer' });
  }
  out.section = 'wideband';
  writeBasis(config, indices, out);
  indices.layers.forEach(({ strongest, k1 }, row) => {
    out.write(strongest, width(n));
    out.label?.({ name: 'i1,3', row, ...coefficientPlace(indices, strongest), meaning: 'strongest coefficient' });
    for (let i = 0; i < n; i++) {
      if (i === strongest) continue;
      out.write(k1[i], 3);
      out.label?.({
        name: 'i1,4',
        row,
        ...coefficientPlace(indices, i),
        ...amplitudeLabel('wideband amplitude', WIDEBAND_LEVELS[k1[i]]),
      });
    }
  });
  for (const subband of evenThenOdd(config.subbands)) writeSubband(indices, subband, out);
}

function readLayer(config: NrConfig, layer: number, count: number, bits: FieldReader): Type2Layer {
  const n = 2 * config.beams;
  const strongest = bits.read('i1,3', n);
  const k1: number[] = [];
  for (let i = 0; i < n; i++) k1.push(i === strongest ? 7 : bits.read('i1,4', 8));
  if (nonZero(k1) !== count) {
    throw invalid(`part 1 gives layer ${layer} ${count} non-zero amplitudes, but its i1,4 has ${nonZero(k1)}`);
  }
  const [k2, c] = [new Array<number>(config.subbands * n).fill(1), new Array<number>(config.subbands * n).fill(0)];
  return { strongest, k1, k2, c, ...detailOf(config, k1, strongest) };
}

function read(config: NrConfig, rank: number, bits: FieldReader): Type2Indices {
  const n = 2 * config.beams;
  const counts = Array.from({ length: config.maxRank }, () => bits.read('M', n, width(n - 1)) + 1);
  if (counts.slice(rank).some((count) => count > 1)) {
    throw invalid('its rank is 1, but part 1 counts amplitudes in a second layer');
  }
  const basis = readBasis(config, bits);
  const layers = counts.slice(0, rank).map((count, layer) => readLayer(config, layer, count, bits));
  for (const t of evenThenOdd(config.subbands)) {
    for (const { c, steps } of layers) for (let i = 0; i < n; i++) c[t * n + i] = bits.read('i2,1', steps[i]);
    for (const { k2, hasAmplitude } of layers) {
      for (let i = 0; i < n; i++) if (hasAmplitude[i]) k2[t * n + i] = bits.read('i2,2', 2);
    }
  }
  return { rank, ...basis, layers };
}

export const TYPE2: Family<Type2Indices> = { search, precoders, write, read, picture };
