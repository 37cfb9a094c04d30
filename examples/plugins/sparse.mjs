// A coding whose reports vary in length: each row carries the beams within options.rangeDb of its strongest.
// A row is its peak (8 bits), then a flag for each beam, and after a set flag an amplitude and a phase (4 bits each).
//
//   ecsi sweep --plugin sparse.mjs --set feedback.coding=sparse --vary options.rangeDb=6,12,18,24
import { zeros } from 'ecsi-emulator';

const LOWEST_PEAK_DB = -96;
const PEAK_STEP_DB = 0.75;
const LEVELS = 16;

const peakDbOf = (code) => LOWEST_PEAK_DB + code * PEAK_STEP_DB;
const field = (value, bits) => value.toString(2).padStart(bits, '0');

class Sparse {
  constructor({ subbands, rows, antennas }, { rangeDb = 15 }) {
    this.rows = subbands * rows;
    this.antennas = antennas;
    this.stepDb = rangeDb / LEVELS;
  }

  encode({ data }) {
    let bits = '';
    for (let row = 0; row < this.rows; row++) {
      const beams = Array.from({ length: this.antennas }, (_, beam) => {
        const at = 2 * (row * this.antennas + beam);
        return { db: 20 * Math.log10(Math.hypot(data[at], data[at + 1])), phase: Math.atan2(data[at + 1], data[at]) };
      });
      const peakDb = Math.max(...beams.map(({ db }) => db));
      const peak = Math.min(Math.max(Math.round((peakDb - LOWEST_PEAK_DB) / PEAK_STEP_DB), 0), 255);
      bits += field(peak, 8);
      for (const { db, phase } of beams) {
        const amplitude = Math.max(Math.round((peakDbOf(peak) - db) / this.stepDb), 0);
        const turn = (Math.round((phase * LEVELS) / (2 * Math.PI)) + LEVELS) % LEVELS;
        bits += amplitude < LEVELS ? `1${field(amplitude, 4)}${field(turn, 4)}` : '0';
      }
    }
    const bytes = Uint8Array.from(bits.match(/.{1,8}/g), (byte) => Number.parseInt(byte.padEnd(8, '0'), 2));
    return { bytes, bitCount: bits.length };
  }

  decode({ bytes }) {
    const bits = Array.from(bytes, (byte) => field(byte, 8)).join('');
    let next = 0;
    const read = (count) => {
      next += count;
      return Number.parseInt(bits.slice(next - count, next), 2);
    };
    const rows = zeros(this.rows, this.antennas);
    for (let row = 0; row < this.rows; row++) {
      const peakDb = peakDbOf(read(8));
      for (let beam = 0; beam < this.antennas; beam++) {
        if (!read(1)) continue;
        const amplitude = 10 ** ((peakDb - read(4) * this.stepDb) / 20);
        const phase = (read(4) * 2 * Math.PI) / LEVELS;
        rows.data.set([amplitude * Math.cos(phase), amplitude * Math.sin(phase)], 2 * (row * this.antennas + beam));
      }
    }
    return rows;
  }
}

export default { codings: { sparse: Sparse } };
