// The bits of enhanced Type II: TS 38.212, Tables 6.3.2.1.2-1A, -3, -5A and -8. Amplitudes, phases and the bitmap go
// out by priority, split into two groups, and in each group the bitmap comes after the coefficients that it places.
import { coefficientPlace, readBasis, writeBasis } from '../beams.js';
import { coefficientLimit, type NrConfig, tapCount } from '../config.js';
import { amplitudeLabel, type FieldReader, type FieldWriter, invalid, phaseLabel, width } from '../fields.js';
import { binomial, subsetIndex, subsetMembers } from '../subsets.js';
import {
  ABSENT,
  AMPLITUDE_LEVELS,
  type EType2Indices,
  type EType2Layer,
  PHASE_STEPS,
  POLARIZATION_LEVELS,
  tapPool,
  windowCount,
} from './coefficients.js';

interface Cell {
  row: number;
  cell: number;
}

/** Every cell of every layer, by tap in the order 0, −1, 1, −2, …, then by coefficient, then by layer (TS 38.214, 5.2.3). */
function byPriority({ subbands }: NrConfig, taps: number[][], n: number): Cell[] {
  const cells: Cell[] = [];
  for (let priority = 0; priority < subbands; priority++) {
    const tap = priority % 2 ? subbands - (priority + 1) / 2 : priority / 2;
    const places = taps.map((own) => own.indexOf(tap));
    for (let i = 0; i < n; i++) {
      for (let row = 0; row < taps.length; row++) if (places[row] >= 0) cells.push({ row, cell: places[row] * n + i });
    }
  }
  return cells;
}

/** Where the two groups start and end, among the coefficients that are sent and among the bits of the bitmap. */
function groupsOf(nonZero: number, rank: number, cells: number): { sent: number[]; bitmap: number[] } {
  return {
    sent: [0, Math.max(0, Math.ceil(nonZero / 2) - rank), nonZero - rank],
    bitmap: [0, cells - Math.floor(nonZero / 2), cells],
  };
}

function mostNonZero(config: NrConfig): number {
  return coefficientLimit(config) * Math.min(config.maxRank, 2);
}

function countPresent(k2: readonly number[], end = k2.length): number {
  let count = 0;
  for (let cell = 0; cell < end; cell++) if (k2[cell] !== ABSENT) count++;
  return count;
}

function writeLayerHeads(config: NrConfig, indices: EType2Indices, nonZero: number, out: FieldWriter): void {
  const { rank, beams, i15, layers } = indices;
  layers.forEach(({ strongest, k2 }, row) => {
    // With one layer, it counts only the non-zero coefficients before it.
    out.write(rank > 1 ? strongest : countPresent(k2, strongest), width(rank > 1 ? 2 * beams.length : nonZero));
    out.label?.({
      name: 'i1,8',
      row,
      ...coefficientPlace(indices, strongest),
      tap: 0,
      meaning: 'strongest coefficient',
    });
  });
  out.section = 'group1';
  layers.forEach(({ strongest, k1 }, row) => {
    out.write(k1, 4);
    out.label?.({
      name: 'i2,3',
      row,
      polarization: strongest < beams.length ? 1 : 0,
      ...amplitudeLabel('polarization amplitude', POLARIZATION_LEVELS[k1]),
    });
  });
  const count = tapCount(config, rank);
  const pool = tapPool(config, count, i15);
  out.write(i15, width(windowCount(config, count)));
  out.label?.({ name: 'i1,5', meaning: `window of ${2 * count} taps from ${i15 > 0 ? i15 - 2 * count : 0}` });
  layers.forEach(({ taps }, row) => {
    const places = taps.slice(1).map((tap) => pool.indexOf(tap));
    out.write(subsetIndex(places, pool.length), width(binomial(pool.length, count - 1)));
    out.label?.({ name: 'i1,6', row, meaning: `taps ${taps.join(' ')}` });
  });
}

export function write(config: NrConfig, indices: EType2Indices, out: FieldWriter): void {
  const { rank, beams, layers } = indices;
  const n = 2 * beams.length;
  const nonZero = layers.reduce((sum, { k2 }) => sum + countPresent(k2), 0);
  out.write(nonZero - 1, width(mostNonZero(config)));
  out.label?.({ name: 'KNZ', value: nonZero, meaning: `non-zero coefficients: ${nonZero}` });
  out.section = 'group0';
  writeBasis(config, indices, out);
  writeLayerHeads(config, indices, nonZero, out);

  const allTaps = layers.map(({ taps }) => taps);
  const cells = byPriority(config, allTaps, n);
  const sent = cells.filter(({ row, cell }) => layers[row].k2[cell] !== ABSENT && cell !== layers[row].strongest);
  const groups = groupsOf(nonZero, rank, cells.length);
  const place = ({ row, cell }: Cell) => ({
    row,
    ...coefficientPlace(indices, cell % n),
    tap: layers[row].taps[Math.floor(cell / n)],
  });
  for (const group of [1, 2]) {
    out.section = `group${group}`;
    const some = sent.slice(groups.sent[group - 1], groups.sent[group]);
    for (const at of some) {
      const code = layers[at.row].k2[at.cell];
      out.write(code, 3);
      out.label?.({ name: 'i2,4', ...place(at), ...amplitudeLabel('amplitude', AMPLITUDE_LEVELS[code]) });
    }
    for (const at of some) {
      const code = layers[at.row].c[at.cell];
      out.write(code, 4);
      out.label?.({ name: 'i2,5', ...place(at), ...phaseLabel('phase', code, PHASE_STEPS) });
    }
    for (const at of cells.slice(groups.bitmap[group - 1], groups.bitmap[group])) {
      const present = layers[at.row].k2[at.cell] !== ABSENT;
      out.write(present ? 1 : 0, 1);
      out.label?.({ name: 'i1,7', ...place(at), meaning: present ? 'non-zero' : 'zero' });
    }
  }
}

/** Turns each layer's i1,8, which `strongest` holds until now, into a coefficient, and checks the bitmap. */
function checkBitmap(config: NrConfig, layers: EType2Layer[], nonZero: number): void {
  const k0 = coefficientLimit(config);
  const counts = layers.map(({ k2 }) => countPresent(k2));
  const total = counts.reduce((sum, count) => sum + count);
  if (total !== nonZero) throw invalid(`part 1 gives ${nonZero} non-zero coefficients, but the bitmap has ${total}`);
  layers.forEach((layer, l) => {
    const { k2, taps, strongest: i18 } = layer;
    if (counts[l] > k0) throw invalid(`layer ${l} has ${counts[l]} non-zero coefficients, but K0 is ${k0}`);
    if (layers.length === 1) layer.strongest = k2.findIndex((_, cell) => countPresent(k2, cell + 1) > i18);
    if (layer.strongest >= k2.length / taps.length || k2[layer.strongest] === ABSENT) {
      throw invalid(`i1,8 of layer ${l} is ${i18}, which names no non-zero coefficient on tap 0`);
    }
  });
}

export function read(config: NrConfig, rank: number, bits: FieldReader): EType2Indices {
  const each = <Value>(make: (layer: number) => Value): Value[] => Array.from({ length: rank }, (_, l) => make(l));
  const nonZero = bits.read('KNZ', mostNonZero(config)) + 1;
  const basis = readBasis(config, bits);
  const [n, count] = [2 * basis.beams.length, tapCount(config, rank)];
  const most = rank * Math.min(coefficientLimit(config), n * count);
  if (nonZero < rank || nonZero > most) {
    throw invalid(`part 1 gives ${nonZero} non-zero coefficients, but rank ${rank} takes ${rank} to ${most}`);
  }
  const i18 = each(() => bits.read('i1,8', rank > 1 ? n : nonZero));
  const k1 = each(() => bits.read('i2,3', 16));
  if (k1.includes(0)) throw invalid(`i2,3 of layer ${k1.indexOf(0)} has the code 0, which is reserved`);
  const i15 = bits.read('i1,5', windowCount(config, count));
  const pool = tapPool(config, count, i15);
  const taps = each(() => {
    const places = subsetMembers(bits.read('i1,6', binomial(pool.length, count - 1)), pool.length, count - 1);
    return [0, ...places.map((at) => pool[at])];
  });
  const layers = each((l): EType2Layer => {
    const [k2, c] = [new Array<number>(n * count).fill(ABSENT), new Array<number>(n * count).fill(0)];
    return { taps: taps[l], strongest: i18[l], k1: k1[l], k2, c };
  });

  const cells = byPriority(config, taps, n);
  const { sent, bitmap } = groupsOf(nonZero, rank, cells.length);
  const amplitudes: number[] = [];
  const phases: number[] = [];
  for (const group of [1, 2]) {
    while (amplitudes.length < sent[group]) amplitudes.push(bits.read('i2,4', 8));
    while (phases.length < sent[group]) phases.push(bits.read('i2,5', PHASE_STEPS));
    for (let at = bitmap[group - 1]; at < bitmap[group]; at++) {
      if (bits.read('i1,7', 2)) layers[cells[at].row].k2[cells[at].cell] = AMPLITUDE_LEVELS.length - 1;
    }
  }
  checkBitmap(config, layers, nonZero);
  let next = 0;
  for (const { row, cell } of cells) {
    const { k2, c, strongest } = layers[row];
    if (k2[cell] === ABSENT || cell === strongest) continue;
    k2[cell] = amplitudes[next];
    c[cell] = phases[next++];
  }
  return { rank, ...basis, i15, layers };
}
