import { laneSum, SIZE } from './complex';

// `nearest` rounds a tie to the even neighbour, as NumPy does.

/** The midpoint between the amplitude levels i and i + 1 has the power MIDPOINT·2^−i. */
const MIDPOINT: f64 = ((1 + Math.SQRT1_2) * (1 + Math.SQRT1_2)) / 4;
/** `roughTurns` is within this of the true angle. */
const ROUGH_ERROR_TURNS: f64 = 2e-4;

/** ⌈−log2 x⌉ of a positive number, from its binary exponent. */
function halvings(x: f64): i32 {
  return 1023 - i32(reinterpret<u64>(x) >> 52);
}

/** The level nearest to √relativePower in linear distance. Code i is 2^(−i/2), and the code `silent` is 0. */
function amplitudeCode(relativePower: f64, silent: i32): i32 {
  const heard = i32(relativePower > 0) & i32(halvings(relativePower) <= silent + 1);
  return select(min(halvings(relativePower * (1 / MIDPOINT)), silent - 1), silent, heard);
}

/** arg/2π of a number other than 0, by a polynomial in (|im| − |re|)/(|im| + |re|) = tan(angle − 45°). */
function roughTurns(real: f64, imaginary: f64): f64 {
  const tangent = (abs(imaginary) - abs(real)) / (abs(imaginary) + abs(real));
  const squared = tangent * tangent;
  const fromVertical = 0.125 - tangent * (0.15842 + squared * (-0.04595 + squared * 0.01263));
  return copysign(0.25 - copysign(fromVertical, real), imaginary);
}

/** round(arg·codes/2π) mod codes. The arctangent is computed in full only near the boundary between two codes. */
function phaseCode(real: f64, imaginary: f64, codes: i32): i32 {
  const count = f64(codes);
  const rough = roughTurns(real, imaginary) * count;
  let code = nearest(rough);
  if (!(abs(rough - code) < 0.5 - ROUGH_ERROR_TURNS * count)) {
    code = nearest((Math.atan2(imaginary, real) * count) / (2 * Math.PI));
  }
  return i32(code) & (codes - 1);
}

function power(z: usize): f64 {
  return laneSum(f64x2.mul(v128.load(z), v128.load(z)));
}

/** Appends a field of at most 32 bits at bit `offset` of `out`, most significant bit first. Returns the next offset. */
function append(out: usize, offset: usize, code: u32, bits: i32): usize {
  const word = out + 8 * (offset >> 6);
  const aligned = (u64(code) << 1) << (63 - bits);
  store<u64>(word, load<u64>(word) | (aligned >> (offset & 63)));
  store<u64>(word, (aligned << 1) << (63 - (offset & 63)), 8);
  return offset + usize(bits);
}

/**
 * Quantizes and packs a report: the `beams` real numbers at `indices`, then each row of A (rows × beams). A row's
 * normalization code is round((10·log10(peak power) − floorDb)/stepDb), clamped. `out` needs 16 bytes beyond the payload.
 * False if a coefficient is not finite.
 */
export function packReport(
  out: usize,
  indices: usize,
  a: usize,
  rows: usize,
  beams: usize,
  indexBits: i32,
  normBits: i32,
  amplitudeBits: i32,
  phaseBits: i32,
  floorDb: f64,
  stepDb: f64,
): bool {
  const row = beams * SIZE;
  const silent = (1 << amplitudeBits) - 1;
  let offset: usize = 0;
  store<u64>(out, 0);
  for (let i: usize = 0; i < beams; i++) offset = append(out, offset, i32(load<f64>(indices + 8 * i)), indexBits);
  for (let first = a; first < a + rows * row; first += row) {
    let peak: f64 = 0;
    for (let at = first; at < first + row; at += SIZE) peak = max(peak, power(at));
    if (!(peak < Infinity)) return false;
    const norm = i32(min(max(nearest((10 * Math.log10(peak) - floorDb) / stepDb), 0), f64((1 << normBits) - 1)));
    offset = append(out, offset, norm, normBits);
    const gain = norm === 0 ? 0 : 1 / peak;
    for (let at = first; at < first + row; at += SIZE) {
      const amplitude = amplitudeCode(power(at) * gain, silent);
      const phase = amplitude === silent ? 0 : phaseCode(load<f64>(at), load<f64>(at, 8), 1 << phaseBits);
      offset = append(out, offset, (amplitude << phaseBits) | phase, amplitudeBits + phaseBits);
    }
  }
  for (let word = out; word <= out + 8 * (offset >> 6); word += 8) store<u64>(word, bswap<u64>(load<u64>(word)));
  return true;
}
