// How a planar array answers to directions. Here a vector holds two real numbers, one for each of two directions.
import { addProduct, imaginary, pair, real, SIZE } from './complex';

const RESPONSE: usize = 5 * SIZE;
const DEGREES: f64 = 180 / Math.PI;

/** The series of sin(2πx)/x in x², and of exp(x/16). Nine terms give 11 digits on the ranges used below. */
const TERMS = 9;
const SINE = memory.data(8 * TERMS, 8);
const EXPONENTIAL = memory.data(8 * TERMS, 8);

function buildSeries(): void {
  let sine = 2 * Math.PI;
  let exponential: f64 = 1;
  for (let n = 0; n < TERMS; n++) {
    store<f64>(SINE + 8 * n, sine);
    store<f64>(EXPONENTIAL + 8 * n, exponential);
    sine *= (-4 * Math.PI * Math.PI) / f64((2 * n + 2) * (2 * n + 3));
    exponential /= f64(16 * (n + 1));
  }
}
buildSeries();

function series(terms: usize, x: v128): v128 {
  const x2 = f64x2.mul(x, x);
  const x4 = f64x2.mul(x2, x2);
  const a = addProduct(v128.load64_splat(terms), x, v128.load64_splat(terms, 8));
  const b = addProduct(v128.load64_splat(terms, 16), x, v128.load64_splat(terms, 24));
  const c = addProduct(v128.load64_splat(terms, 32), x, v128.load64_splat(terms, 40));
  const d = addProduct(v128.load64_splat(terms, 48), x, v128.load64_splat(terms, 56));
  return addProduct(addProduct(a, x2, b), x4, addProduct(addProduct(c, x2, d), x4, v128.load64_splat(terms, 64)));
}

function scaled(x: v128, factor: f64): v128 {
  return f64x2.mul(x, f64x2.splat(factor));
}

function wrapped(cycles: v128): v128 {
  return f64x2.sub(cycles, f64x2.nearest(cycles));
}

function cosine(cycles: v128): v128 {
  const x = f64x2.sub(f64x2(0.25, 0.25), f64x2.abs(wrapped(cycles)));
  return f64x2.mul(x, series(SINE, f64x2.mul(x, x)));
}

function sine(cycles: v128): v128 {
  return cosine(f64x2.sub(cycles, f64x2(0.25, 0.25)));
}

/** For |x| up to about 3. */
function exponential(x: v128): v128 {
  let power = series(EXPONENTIAL, x);
  for (let i = 0; i < 4; i++) power = f64x2.mul(power, power);
  return power;
}

function atan2Deg(y: v128, x: v128): v128 {
  return scaled(pair(Math.atan2(real(y), real(x)), Math.atan2(imaginary(y), imaginary(x))), DEGREES);
}

/** Σ cos(π(2m − n + 1)s) over n > 1 elements s cycles apart: the Chebyshev polynomial U(n − 1) of cos πs. */
function elementSum(count: i32, cycles: v128): v128 {
  const twice = scaled(cosine(scaled(cycles, 0.5)), 2);
  let before = f64x2(1, 1);
  let sum = twice;
  for (let n = 2; n < count; n++) {
    const next = f64x2.sub(f64x2.mul(twice, sum), before);
    before = sum;
    sum = next;
  }
  return sum;
}

/** Stores the same two entries of both responses. */
function put(at: usize, first: v128, second: v128): void {
  v128.store(at, v128.shuffle<f64>(first, second, 0, 2));
  v128.store(at + RESPONSE, v128.shuffle<f64>(first, second, 1, 3));
}

/**
 * Writes a row of `sumRays`' departures for each direction, and one more if `count` is odd. Angles are in degrees,
 * and `slants` has the cosine and sine of each polarization's. An element's amplitude is exp(peak − min(curvature·α²,
 * depth)) at α degrees from its boresight, or 1 if the curvature is 0.
 */
// biome-ignore format: one group of operands a line
export function arrayResponses(
  out: usize, azimuths: usize, zeniths: usize, count: usize,
  bearing: f64, mechanicalTilt: f64, steeringTilt: f64,
  columns: i32, elementsWide: i32, dh: f64,
  rows: i32, elementsHigh: i32, dv: f64,
  slants: usize, polarizations: usize,
  peak: f64, curvature: f64, depth: f64,
): void {
  const cosTilt = Math.cos(mechanicalTilt / DEGREES);
  const sinTilt = Math.sin(mechanicalTilt / DEGREES);
  const steeredZ = f64x2.splat(-Math.sin(steeringTilt / DEGREES));
  const perElement = f64x2.splat(1 / sqrt(f64(elementsWide * elementsHigh)));
  for (let ray: usize = 0; ray < count; ray += 2) {
    const at = out + ray * RESPONSE;
    const azimuth = wrapped(scaled(f64x2.sub(v128.load(azimuths + 8 * ray), f64x2.splat(bearing)), 1.0 / 360));
    const zenith = scaled(v128.load(zeniths + 8 * ray), 1.0 / 360);
    const sinP = sine(azimuth);
    const sinT = sine(zenith);
    const cosT = cosine(zenith);
    const y = f64x2.mul(sinT, sinP);
    let z = cosT;
    let across = scaled(azimuth, 360);
    let up = f64x2.sub(f64x2(90, 90), scaled(zenith, 360));
    // ψ is the angle by which the tilt turns the polarization.
    let cosPsi = f64x2(1, 1);
    let sinPsi = f64x2(0, 0);
    if (mechanicalTilt !== 0) {
      const cosP = cosine(azimuth);
      const x = f64x2.sub(scaled(f64x2.mul(sinT, cosP), cosTilt), scaled(cosT, sinTilt));
      z = f64x2.add(scaled(f64x2.mul(sinT, cosP), sinTilt), scaled(cosT, cosTilt));
      const a = f64x2.sub(scaled(sinT, cosTilt), scaled(f64x2.mul(cosT, cosP), sinTilt));
      const b = scaled(sinP, sinTilt);
      const level = f64x2.sqrt(addProduct(f64x2.mul(a, a), b, b));
      const defined = f64x2.gt(level, f64x2(0, 0));
      cosPsi = v128.bitselect(f64x2.div(a, level), cosPsi, defined);
      sinPsi = v128.bitselect(f64x2.div(b, level), sinPsi, defined);
      if (curvature > 0) {
        across = atan2Deg(y, x);
        up = atan2Deg(z, level);
      }
    }
    let amplitude = perElement;
    if (curvature > 0) {
      const down = f64x2.pmin(scaled(addProduct(f64x2.mul(across, across), up, up), curvature), f64x2.splat(depth));
      amplitude = f64x2.mul(amplitude, exponential(f64x2.sub(f64x2.splat(peak), down)));
    }
    if (elementsWide > 1) amplitude = f64x2.mul(amplitude, elementSum(elementsWide, scaled(y, dh)));
    if (elementsHigh > 1) amplitude = f64x2.mul(amplitude, elementSum(elementsHigh, scaled(f64x2.sub(z, steeredZ), dv)));
    const along = f64x2.mul(amplitude, cosPsi);
    const aside = f64x2.mul(amplitude, sinPsi);
    for (let slant: usize = 0; slant < polarizations * SIZE; slant += SIZE) {
      const c = v128.load64_splat(slants + slant);
      const s = v128.load64_splat(slants + slant, 8);
      put(at + slant, f64x2.sub(f64x2.mul(along, c), f64x2.mul(aside, s)), addProduct(f64x2.mul(aside, c), along, s));
    }
    const perColumn = scaled(y, f64(elementsWide) * dh);
    const perRow = scaled(z, f64(elementsHigh) * dv);
    const toCentre = f64x2.add(scaled(perColumn, f64(columns - 1) / 2), scaled(perRow, f64(rows - 1) / 2));
    putTurn(at + 2 * SIZE, perColumn, columns > 1);
    putTurn(at + 3 * SIZE, perRow, rows > 1);
    putTurn(at + 4 * SIZE, toCentre, columns * rows > 1);
  }
}

function putTurn(at: usize, cycles: v128, needed: bool): void {
  if (needed) put(at, cosine(cycles), sine(cycles));
  else put(at, f64x2(1, 1), f64x2(0, 0));
}
