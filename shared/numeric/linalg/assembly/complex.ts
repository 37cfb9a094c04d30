// A complex number is one f64x2 vector: (real, imaginary). Addresses and strides are in bytes.

/** Bytes in a complex number. */
export const SIZE: usize = 16;

export function pair(re: f64, im: f64): v128 {
  return f64x2.replace_lane(f64x2.splat(re), 1, im);
}

export function real(z: v128): f64 {
  return f64x2.extract_lane(z, 0);
}

export function imaginary(z: v128): f64 {
  return f64x2.extract_lane(z, 1);
}

export function laneSum(z: v128): f64 {
  return f64x2.extract_lane(z, 0) + f64x2.extract_lane(z, 1);
}

export function swap(z: v128): v128 {
  return v128.shuffle<f64>(z, z, 1, 0);
}

export function conjugate(z: v128): v128 {
  return v128.xor(z, f64x2(0, -0.0));
}

export function timesJ(z: v128): v128 {
  return v128.xor(v128.shuffle<f64>(z, z, 1, 0), f64x2(-0.0, 0));
}

/** sum + a·b, lane by lane, rounded twice so that every processor gives the same bits. */
export function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

/** z times the number at `address`, given jz = j·z. */
export function timesStored(z: v128, jz: v128, address: usize): v128 {
  return f64x2.add(f64x2.mul(z, v128.load64_splat(address)), f64x2.mul(jz, v128.load64_splat(address, 8)));
}

export function times(a: v128, b: v128): v128 {
  return addProduct(f64x2.mul(a, v128.shuffle<f64>(b, b, 0, 0)), timesJ(a), v128.shuffle<f64>(b, b, 1, 1));
}

/** Σ|x|² over `count` numbers. */
export function energy(x: usize, stride: usize, count: usize): f64 {
  let sum = f64x2(0, 0);
  for (let i: usize = 0; i < count; i++) {
    const z = v128.load(x + i * stride);
    sum = addProduct(sum, z, z);
  }
  return laneSum(sum);
}

export function scale(x: usize, stride: usize, count: usize, factor: f64): void {
  const both = f64x2.splat(factor);
  for (let i: usize = 0; i < count; i++) v128.store(x + i * stride, f64x2.mul(v128.load(x + i * stride), both));
}

/** y += factor·x over `count` adjacent numbers. */
export function addScaled(y: usize, x: usize, count: usize, factor: f64): void {
  const both = f64x2.splat(factor);
  for (let at: usize = 0; at < count * SIZE; at += SIZE) {
    v128.store(y + at, addProduct(v128.load(y + at), v128.load(x + at), both));
  }
}

/** The same with a complex factor. */
export function addMultiple(y: usize, x: usize, count: usize, factor: v128): void {
  const turned = timesJ(factor);
  for (let at: usize = 0; at < count * SIZE; at += SIZE) {
    v128.store(y + at, f64x2.add(v128.load(y + at), timesStored(factor, turned, x + at)));
  }
}

/** Σ conj(x)·y over `count` adjacent numbers. */
export function innerProduct(x: usize, y: usize, count: usize): v128 {
  let byReal = f64x2(0, 0);
  let byImaginary = byReal;
  for (let at: usize = 0; at < count * SIZE; at += SIZE) {
    const z = v128.load(y + at);
    byReal = addProduct(byReal, z, v128.load64_splat(x + at));
    byImaginary = addProduct(byImaginary, z, v128.load64_splat(x + at, 8));
  }
  return f64x2.sub(byReal, timesJ(byImaginary));
}

export function trace(a: usize, n: usize): f64 {
  let sum: f64 = 0;
  for (let i: usize = 0; i < n; i++) sum += load<f64>(a + i * (n + 1) * SIZE);
  return sum;
}

/** Stores the energy of each column of A (rows × cols) as a real number, and returns their sum. */
export function columnEnergies(out: usize, a: usize, rows: usize, cols: usize): f64 {
  let total: f64 = 0;
  for (let j: usize = 0; j < cols; j++) {
    const value = energy(a + j * SIZE, cols * SIZE, rows);
    store<f64>(out + 8 * j, value);
    total += value;
  }
  return total;
}
