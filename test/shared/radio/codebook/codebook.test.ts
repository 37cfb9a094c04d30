import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ProtocolError } from '../../../../shared/errors.js';
import { prepareScenario, readScenarioFile } from '../../../../shared/files/scenario/index.js';
import { normSquared, rowBlock, scale, transpose, zeros } from '../../../../shared/numeric/linalg/index.js';
import { createChannel } from '../../../../shared/radio/channel/index.js';
import {
  csiRows,
  decodeReport,
  decodeWeights,
  effectiveChannels,
  encodeReport,
  encodeWeights,
  expandBeams,
  reportBits,
  reportFields,
  strongestBeams,
} from '../../../../shared/radio/codebook/index.js';
import { toBeamDomain } from '../../../../shared/radio/pilots/index.js';
import { dbmToWatts } from '../../../../shared/units.js';
import {
  adjoint,
  entry,
  expectClose,
  gaussian,
  matrixOf,
  numpy,
  plainProduct,
  range,
} from '../../../support/matrices.js';

const paper = {
  antennas: 32,
  beams: 8,
  rows: 4,
  amplitudeBits: 4,
  phaseBits: 4,
  normBits: 8,
  unit: 1,
  lossless: false,
};
const lossless = { ...paper, antennas: 3, beams: 3, rows: 2, lossless: true };
const codes = (payload, format, name) =>
  reportFields(payload, format)
    .filter((field) => field.name === name)
    .map(({ code }) => code);

test('a report has 328 bits by default, 148 with L = 4 and 3-bit codes, and no index bits for M = 1', () => {
  expect(reportBits(paper)).toBe(328);
  expect(reportBits({ ...paper, beams: 4, amplitudeBits: 3, phaseBits: 3 })).toBe(148);
  expect(reportBits({ ...paper, antennas: 1, beams: 1, rows: 1 })).toBe(16);
});

test.each(['paper', 'small', 'odd-sizes'])('CSI reports have exactly the bits of the %s vector', async (name) => {
  const stem = fileURLToPath(new URL(`../../../fixtures/vectors/${name}`, import.meta.url));
  const expected = JSON.parse(readFileSync(`${stem}.expected.json`, 'utf8'));
  const prepared = await prepareScenario(await readScenarioFile(`${stem}.scenario.json`));
  const { bs, ue, feedback } = prepared.scenario;
  const format = {
    ...feedback,
    antennas: bs.antennas,
    rows: feedback.rank,
    unit: Math.sqrt(dbmToWatts(ue.noiseDbm) / dbmToWatts(bs.powerDbm)),
  };
  const channel = createChannel(prepared);
  expect(channel.serving).toEqual(expected.serving);
  const reports = channel.at(0, 0).map((links) => {
    const payload = encodeReport(csiRows(toBeamDomain(rowBlock(links, 0, ue.antennas)), format), format);
    return {
      hex: Buffer.from(payload).toString('hex'),
      bitCount: reportBits(format),
      norm: codes(payload, format, 'norm'),
    };
  });
  expect(expected.csiReportsOfUe0).toMatchObject(reports);
});

describe('beams and rows', () => {
  test('of CSI match NumPy, for wide and tall matrices', () => {
    for (const { estimate, beams, rows } of numpy.csi) {
      const report = csiRows(estimate, { beams: beams.length, rows: 3 });
      expect(report.beams).toEqual(beams);
      expectClose(report.rows, rows);
    }
  });

  test('of ECSI are Gᴴc', () => {
    const [g, c] = [gaussian(3, 9), gaussian(2, 3)];
    expectClose(effectiveChannels(g, c), transpose(plainProduct(adjoint(g), transpose(c))));
  });

  test('of a real channel, whose mirror beams tie, do not depend on rounding', () => {
    const format = { beams: 4, rows: 2 };
    for (const seed of range(20)) {
      const parts = gaussian(3, 12, seed).data;
      const real = matrixOf(3, 12, (i, j) => [parts[12 * i + j], 0]);
      const report = csiRows(toBeamDomain(real), format);
      const other = csiRows(scale(toBeamDomain(scale(real, 0.7)), 1 / 0.7), format);
      expect(other.beams).toEqual(report.beams);
      expectClose(other.rows, report.rows);
    }
  });

  test('are the strongest, with ties going to the lower index', () => {
    const property = fc.property(
      fc.array(fc.nat(6), { minLength: 1, maxLength: 70, size: 'max' }),
      fc.nat(),
      (levels, pick) => {
        const count = 1 + (pick % levels.length);
        const full = matrixOf(2, levels.length, (i, j) => (i ? [0, levels[j]] : [levels[j], 0]));
        const expected = range(levels.length)
          .sort((a, b) => levels[b] - levels[a])
          .slice(0, count)
          .sort((a, b) => a - b);
        const report = strongestBeams(full, count);
        expect(report.beams).toEqual(expected);
        const kept = matrixOf(2, levels.length, (i, j) =>
          !expected.includes(j) ? [0, 0] : i ? [0, levels[j]] : [levels[j], 0],
        );
        expectClose(expandBeams(report, levels.length), kept, 0);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});

describe('the quantizer', () => {
  test('gives the codes and values of NumPy at every width', () => {
    for (const expected of numpy.quantizer) {
      const format = { ...paper, ...expected.bits, unit: 0.5 };
      const payload = encodeReport({ beams: range(8), rows: expected.rows }, format);
      for (const name of ['norm', 'amplitude', 'phase']) expect(codes(payload, format, name)).toEqual(expected[name]);
      const { rows } = decodeReport(payload, format);
      for (const row of range(4)) expectClose(rowBlock(rows, row, 1), rowBlock(expected.decoded, row, 1));
    }
  });

  test.each([1, 2, 4, 7, 10])('decides rightly just either side of each boundary, with %i bits', (bits) => {
    const count = 2 ** bits;
    const level = (code) => (code === count - 1 ? 0 : 2 ** (-code / 2));
    const format = { ...paper, antennas: 2, beams: 2, rows: 1, amplitudeBits: bits, phaseBits: bits };
    const codeOf = (name, magnitude, turns) => {
      const second = [magnitude * Math.cos(2 * Math.PI * turns), magnitude * Math.sin(2 * Math.PI * turns)];
      const rows = matrixOf(1, 2, (_, j) => (j ? second : [1, 0]));
      return codes(encodeReport({ beams: [0, 1], rows }, format), format, name)[1];
    };
    for (const side of [0, 1]) {
      const nudge = side ? 1e-11 : -1e-11;
      const amplitudes = range(Math.min(count - 1, 200));
      const found = amplitudes.map((code) =>
        codeOf('amplitude', ((level(code) + level(code + 1)) / 2) * (1 - nudge), 0),
      );
      expect(found).toEqual(amplitudes.map((code) => code + side));
      const phases = range(count).map((code) => codeOf('phase', 0.9, (code + 0.5) / count + nudge));
      expect(phases).toEqual(range(count).map((code) => (code + side) % count));
    }
  });

  test('packs the nearest codes for any sizes and widths up to 16 bits, and pads with zeros', () => {
    const [size, width] = [fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 16 })];
    const formats = fc.record({ antennas: size, rows: size, amplitudeBits: width, phaseBits: width, normBits: width });
    const property = fc.property(formats, fc.nat(1e6), (sizes, seed) => {
      const format = { ...paper, ...sizes, beams: 1 + (seed % sizes.antennas), unit: 0.01 };
      const report = strongestBeams(gaussian(format.rows, format.antennas, seed), format.beams);
      const field = (code, bits) => (bits ? code.toString(2).padStart(bits, '0') : '');
      const [norms, amplitudes, phases] = [sizes.normBits, sizes.amplitudeBits, sizes.phaseBits].map((n) => 2 ** n);
      const levels = range(Math.min(amplitudes, 64)).map((code) => (code === amplitudes - 1 ? 0 : 2 ** (-code / 2)));
      let bits = report.beams.map((beam) => field(beam, Math.ceil(Math.log2(format.antennas)))).join('');
      for (const row of range(format.rows)) {
        const values = range(format.beams).map((beam) => entry(report.rows, row, beam));
        const peak = Math.max(...values.map(([re, im]) => Math.hypot(re, im)));
        const norm = Math.min(Math.round(((20 * Math.log10(peak / format.unit) + 64) * norms) / 160), norms - 1);
        bits += field(norm, format.normBits);
        for (const [re, im] of values) {
          const gaps = levels.map((level) => Math.abs(level - Math.hypot(re, im) / peak));
          const amplitude = gaps.indexOf(Math.min(...gaps));
          const phase = Math.round((Math.atan2(im, re) / (2 * Math.PI) + 1) * phases) % phases;
          bits += field(amplitude, format.amplitudeBits) + field(levels[amplitude] ? phase : 0, format.phaseBits);
        }
      }
      const packed = Array.from(encodeReport(report, format), (byte) => field(byte, 8)).join('');
      expect(packed).toBe(bits.padEnd(8 * Math.ceil(bits.length / 8), '0'));
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test('sends a zero link as rows of zeros', () => {
    const payload = encodeReport(csiRows(zeros(6, 32), paper), paper);
    expect(codes(payload, paper, 'norm')).toEqual([0, 0, 0, 0]);
    expect(normSquared(decodeReport(payload, paper).rows)).toBe(0);
  });

  test('refuses what is not finite or does not fit the format', () => {
    const report = strongestBeams(gaussian(4, 32), 8);
    expect(() => encodeReport(report, { ...paper, rows: 2 })).toThrow('takes 2 rows');
    report.rows.data[5] = Number.NaN;
    expect(() => encodeReport(report, paper)).toThrow('not finite');
  });
});

describe('payloads', () => {
  test('that are lossless come back exactly, also from an unaligned buffer', () => {
    const report = strongestBeams(gaussian(2, 3), 3);
    const payload = Uint8Array.of(0, ...encodeReport(report, lossless)).subarray(1);
    expect(8 * payload.length).toBe(6 * 128);
    expect(decodeReport(payload, lossless)).toEqual(report);
  });

  test('are covered by their fields without a gap', () => {
    for (const format of [paper, lossless, { ...paper, antennas: 12, beams: 5, phaseBits: 3 }]) {
      const payload = encodeReport(strongestBeams(gaussian(format.rows, format.antennas), format.beams), format);
      const fields = reportFields(payload, format);
      const ends = fields.map(({ bitOffset, bits }) => bitOffset + bits);
      expect([...fields.map(({ bitOffset }) => bitOffset), reportBits(format)]).toEqual([0, ...ends]);
    }
  });

  test('are refused with the reason', () => {
    const format = { ...paper, antennas: 12, beams: 2, rows: 1 };
    expect(() => decodeReport(new Uint8Array(3), format)).toThrow('takes 4 bytes, but this one has 3');
    expect(() => decodeReport(Uint8Array.of(0x33, 0, 0, 0), format)).toThrow('they are 3, 3');
    expect(() => decodeReport(Uint8Array.of(0x3c, 0, 0, 0), format)).toThrow('at most 11');
    expect(() => decodeReport(new Uint8Array(96).fill(255), lossless)).toThrow('NaN');
  });

  test('that are cut off or corrupted give a protocol error or finite values', () => {
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)));
    const property = fc.property(
      fc.constantFrom(paper, lossless),
      edits,
      fc.constantFrom(0, 0, 0, 1, 9),
      (format, changes, cut) => {
        const payload = encodeReport(strongestBeams(gaussian(format.rows, format.antennas), format.beams), format);
        for (const [at, byte] of changes) payload[at % payload.length] = byte;
        let energy = 0;
        try {
          energy = normSquared(decodeReport(payload.subarray(0, payload.length - cut), format).rows);
        } catch (error) {
          expect(error).toBeInstanceOf(ProtocolError);
        }
        expect(Number.isFinite(energy)).toBe(true);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});

test('weights are the nearest power of two to 1/MSE, from 1 to 2^15', () => {
  const payload = encodeWeights([1.2, 0.25, 0.1, 1e-9, -1e-16]);
  expect([...payload]).toEqual([0x02, 0x3f, 0xf0]);
  expect(decodeWeights(payload, 5)).toEqual([1, 4, 8, 2 ** 15, 2 ** 15]);
  expect(() => decodeWeights(payload, 4)).toThrow(ProtocolError);
});
