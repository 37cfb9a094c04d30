import { addProduct, conjugate, SIZE, times, timesJ, timesStored } from './complex';

const ARRIVAL: usize = 6 * SIZE;
const DEPARTURE: usize = 5 * SIZE;

function putPair(first: usize, mirrored: usize, byReal: v128, byImaginary: v128): void {
  v128.store(mirrored, f64x2.sub(byReal, timesJ(byImaginary)));
  v128.store(first, f64x2.add(byReal, timesJ(byImaginary)));
}

/**
 * C[i,j] = Σk A[k,i]·B[k,j] (n × cols), where A[k, n − 1 − i] is the conjugate of A[k,i]. Only A's first ⌈n/2⌉ columns
 * are read, and each pair of rows of C shares its products.
 */
// biome-ignore format: one matrix a line
function mirroredProduct(
  c: usize, cRow: usize, cCol: usize,
  a: usize, aRow: usize,
  b: usize,
  n: usize, inner: usize, cols: usize,
): void {
  const zero = f64x2(0, 0);
  const bRow = cols * SIZE;
  let j: usize = 0;
  for (; j + 4 <= cols; j += 4) {
    for (let i: usize = 0; i + i < n; i++) {
      let r0 = zero, r1 = zero, r2 = zero, r3 = zero, i0 = zero, i1 = zero, i2 = zero, i3 = zero;
      let x = a + i * SIZE;
      let y = b + j * SIZE;
      for (let k = inner; k > 0; k--) {
        const re = v128.load64_splat(x);
        const im = v128.load64_splat(x, 8);
        let z = v128.load(y);
        r0 = addProduct(r0, re, z);
        i0 = addProduct(i0, im, z);
        z = v128.load(y, 16);
        r1 = addProduct(r1, re, z);
        i1 = addProduct(i1, im, z);
        z = v128.load(y, 32);
        r2 = addProduct(r2, re, z);
        i2 = addProduct(i2, im, z);
        z = v128.load(y, 48);
        r3 = addProduct(r3, re, z);
        i3 = addProduct(i3, im, z);
        x += aRow;
        y += bRow;
      }
      const first = c + i * cRow + j * cCol;
      const mirrored = c + (n - 1 - i) * cRow + j * cCol;
      putPair(first, mirrored, r0, i0);
      putPair(first + cCol, mirrored + cCol, r1, i1);
      putPair(first + 2 * cCol, mirrored + 2 * cCol, r2, i2);
      putPair(first + 3 * cCol, mirrored + 3 * cCol, r3, i3);
    }
  }
  for (; j < cols; j++) {
    for (let i: usize = 0; i + i < n; i++) {
      let byReal = zero, byImaginary = zero;
      for (let k: usize = 0; k < inner; k++) {
        const z = v128.load(b + k * bRow + j * SIZE);
        byReal = addProduct(byReal, v128.load64_splat(a + k * aRow + i * SIZE), z);
        byImaginary = addProduct(byImaginary, v128.load64_splat(a + k * aRow + i * SIZE, 8), z);
      }
      putPair(c + i * cRow + j * cCol, c + (n - 1 - i) * cRow + j * cCol, byReal, byImaginary);
    }
  }
}

/**
 * For each of `rays` rows of `out`, extends the first entry to `count` ports, `stride` apart and with the row fastest.
 * `steps` has each ray's step from column to column and, after it, from row to row.
 */
// biome-ignore format: one matrix a line
function steer(
  out: usize, outRow: usize, stride: usize,
  steps: usize, stepsRow: usize,
  rays: usize, count: usize, rows: usize,
): void {
  for (let port: usize = 1; port < count; port++) {
    const newColumn = port % rows === 0;
    const back = newColumn ? rows * stride : stride;
    let step = newColumn ? steps : steps + SIZE;
    let at = out + port * stride;
    for (let ray = rays; ray > 0; ray--) {
      const z = v128.load(at - back);
      v128.store(at, timesStored(z, timesJ(z), step));
      step += stepsRow;
      at += outRow;
    }
  }
}

/**
 * The (subbands·N) × M channel of rays between two planar arrays. The rays of each tap are summed first, and the taps
 * then give the subbands. Both sums are mirrored: the ports about the array's centre, and the band about the carrier.
 *
 * - A row of `taps` has the ray before which it ends, as a real part, and then its phase on the first ⌈subbands/2⌉.
 * - A row of `arrivals` has a complex (θ, φ) for each of two polarizations, then the UE's column step and row step.
 * - A row of `departures` has a real (θ, φ) for each of two polarizations, the BS's two steps, and its centre's phase.
 * - `scratch` holds taps·N·M + rays·(2N + M) numbers.
 */
// biome-ignore format: one operand a line
export function sumRays(
  out: usize, subbands: usize,
  taps: usize, tapCount: usize,
  arrivals: usize, uePolarizations: usize, ueColumns: usize, ueRows: usize,
  departures: usize, bsPolarizations: usize, bsColumns: usize, bsRows: usize,
  scratch: usize,
): void {
  const uePlaces = ueColumns * ueRows;
  const bsPlaces = bsColumns * bsRows;
  const half = (bsPlaces + 1) / 2;
  // A ray's weight for each UE port and BS polarization, and its phase at each place of the BS, from the centre.
  const width = uePolarizations * uePlaces * bsPolarizations;
  const entries = width * bsPlaces;
  const tapRow = ((subbands + 1) / 2 + 1) * SIZE;
  const weights = scratch + tapCount * entries * SIZE;
  let first: usize = 0;
  for (let tap: usize = 0; tap < tapCount; tap++) {
    const rays = usize(load<f64>(taps + tap * tapRow)) - first;
    const arriving = arrivals + first * ARRIVAL;
    const departing = departures + first * DEPARTURE;
    const phases = weights + rays * width * SIZE;
    for (let ray: usize = 0; ray < rays; ray++) {
      v128.store(phases + ray * half * SIZE, conjugate(v128.load(departing + ray * DEPARTURE, 64)));
    }
    steer(phases, half * SIZE, SIZE, departing + 2 * SIZE, DEPARTURE, rays, half, bsRows);
    for (let u: usize = 0; u < uePolarizations; u++) {
      for (let s: usize = 0; s < bsPolarizations; s++) {
        const column = weights + (u * uePlaces * bsPolarizations + s) * SIZE;
        for (let ray: usize = 0; ray < rays; ray++) {
          const taken = arriving + ray * ARRIVAL + 2 * u * SIZE;
          const sent = departing + ray * DEPARTURE;
          const theta = f64x2.mul(v128.load(taken), v128.load64_splat(sent + s * SIZE));
          const both = addProduct(theta, v128.load(taken, 16), v128.load64_splat(sent + s * SIZE, 8));
          v128.store(column + ray * width * SIZE, times(both, v128.load(sent, 64)));
        }
        steer(column, width * SIZE, bsPolarizations * SIZE, arriving + 4 * SIZE, ARRIVAL, rays, uePlaces, ueRows);
      }
    }
    const sum = scratch + tap * entries * SIZE;
    mirroredProduct(sum, SIZE, bsPlaces * SIZE, phases, half * SIZE, weights, bsPlaces, rays, width);
    first += rays;
  }
  mirroredProduct(out, entries * SIZE, SIZE, taps + SIZE, tapRow, scratch, subbands, tapCount, entries);
}
