import { addProduct, conjugate, innerProduct, pair, real, SIZE, swap } from './complex';

// Flags of `product`. ../workspace.ts repeats them for the callers in JavaScript.
export const CONJUGATE_A = 1;
export const CONJUGATE_B = 2;
export const ADD = 4;
export const SUBTRACT = 8;
/** Only the entries on and below the diagonal are needed. */
const LOWER = 16;

function put(c: usize, byReal: v128, byImaginary: v128, realSigns: v128, imaginarySigns: v128, keep: i32): void {
  const value = f64x2.add(v128.xor(byReal, realSigns), v128.xor(swap(byImaginary), imaginarySigns));
  v128.store(c, keep ? f64x2.add(v128.load(c), value) : value);
}

/**
 * C (rows × cols) = A (rows × inner) · B (inner × cols). Each matrix comes with the stride of both of its axes, so a
 * transpose is free. Σ Re(a)·b and Σ Im(a)·b are kept apart until the end, so a conjugate is free too.
 */
export function product(
  c: usize,
  cRow: usize,
  cCol: usize,
  a: usize,
  aRow: usize,
  aInner: usize,
  b: usize,
  bInner: usize,
  bCol: usize,
  rows: usize,
  inner: usize,
  cols: usize,
  flags: i32,
): void {
  const sign: f64 = flags & SUBTRACT ? -0.0 : 0;
  const signA = flags & CONJUGATE_A ? -sign : sign;
  const realSigns = pair(sign, flags & CONJUGATE_B ? -sign : sign);
  const imaginarySigns = pair(flags & CONJUGATE_B ? signA : -signA, signA);
  const keep = flags & (ADD | SUBTRACT);
  const zero = f64x2(0, 0);
  let j: usize = 0;
  for (; j + 4 <= cols; j += 4) {
    for (let i: usize = flags & LOWER ? j : 0; i < rows; i++) {
      let r0 = zero,
        r1 = zero,
        r2 = zero,
        r3 = zero,
        i0 = zero,
        i1 = zero,
        i2 = zero,
        i3 = zero;
      let x = a + i * aRow;
      let y = b + j * bCol;
      for (let k = inner; k > 0; k--) {
        const re = v128.load64_splat(x);
        const im = v128.load64_splat(x, 8);
        let z = v128.load(y);
        r0 = addProduct(r0, re, z);
        i0 = addProduct(i0, im, z);
        z = v128.load(y + bCol);
        r1 = addProduct(r1, re, z);
        i1 = addProduct(i1, im, z);
        z = v128.load(y + 2 * bCol);
        r2 = addProduct(r2, re, z);
        i2 = addProduct(i2, im, z);
        z = v128.load(y + 3 * bCol);
        r3 = addProduct(r3, re, z);
        i3 = addProduct(i3, im, z);
        x += aInner;
        y += bInner;
      }
      const out = c + i * cRow + j * cCol;
      put(out, r0, i0, realSigns, imaginarySigns, keep);
      put(out + cCol, r1, i1, realSigns, imaginarySigns, keep);
      put(out + 2 * cCol, r2, i2, realSigns, imaginarySigns, keep);
      put(out + 3 * cCol, r3, i3, realSigns, imaginarySigns, keep);
    }
  }
  if (j < cols && rows >= 4 && !(flags & LOWER)) {
    // The columns that are left over are rows of the transpose, where they fill tiles again.
    const swapped = keep | (flags & CONJUGATE_A ? CONJUGATE_B : 0) | (flags & CONJUGATE_B ? CONJUGATE_A : 0);
    product(c + j * cCol, cCol, cRow, b + j * bCol, bCol, bInner, a, aInner, aRow, cols - j, inner, rows, swapped);
    return;
  }
  for (; j < cols; j++) {
    for (let i: usize = flags & LOWER ? j : 0; i < rows; i++) {
      let byReal = zero;
      let byImaginary = zero;
      let x = a + i * aRow;
      let y = b + j * bCol;
      for (let k = inner; k > 0; k--) {
        const z = v128.load(y);
        byReal = addProduct(byReal, v128.load64_splat(x), z);
        byImaginary = addProduct(byImaginary, v128.load64_splat(x, 8), z);
        x += aInner;
        y += bInner;
      }
      put(c + i * cRow + j * cCol, byReal, byImaginary, realSigns, imaginarySigns, keep);
    }
  }
}

/** C (n × n) = Σ x xᴴ over `count` vectors of n entries. The result is exactly Hermitian. */
export function outerSum(c: usize, x: usize, vectorStride: usize, entryStride: usize, count: usize, n: usize): void {
  const row = n * SIZE;
  product(c, row, SIZE, x, entryStride, vectorStride, x, vectorStride, entryStride, n, count, n, CONJUGATE_B | LOWER);
  for (let i: usize = 0; i < n; i++) {
    for (let j: usize = 0; j < i; j++) v128.store(c + j * row + i * SIZE, conjugate(v128.load(c + i * row + j * SIZE)));
    store<f64>(c + i * (row + SIZE), 0, 8);
  }
}

/**
 * The same bits as `outerSum`, sooner for adjacent vectors that are mostly zero, as the rows of reports are. `spare` is
 * scratch space of n × n, and `offsets` of n.
 */
export function sparseOuterSum(c: usize, x: usize, count: usize, n: usize, spare: usize, offsets: usize): void {
  const row = n * SIZE;
  memory.fill(c, 0, n * row);
  memory.fill(spare, 0, n * row);
  for (let vector = x; vector < x + count * row; vector += row) {
    let end = offsets;
    for (let at: usize = 0; at < row; at += SIZE) {
      store<usize>(end, at);
      end += 4 * usize(v128.any_true(f64x2.ne(v128.load(vector + at), f64x2(0, 0))));
    }
    for (let i = offsets; i < end; i += 4) {
      const re = v128.load64_splat(vector + load<usize>(i));
      const im = v128.load64_splat(vector + load<usize>(i), 8);
      const first = load<usize>(i) * n;
      for (let j = offsets; j <= i; j += 4) {
        const z = v128.load(vector + load<usize>(j));
        const at = first + load<usize>(j);
        v128.store(c + at, addProduct(v128.load(c + at), re, z));
        v128.store(spare + at, addProduct(v128.load(spare + at), im, z));
      }
    }
  }
  for (let i: usize = 0; i < n; i++) {
    for (let j: usize = 0; j <= i; j++) {
      const at = i * row + j * SIZE;
      const value = f64x2.add(conjugate(v128.load(c + at)), swap(v128.load(spare + at)));
      v128.store(c + j * row + i * SIZE, conjugate(value));
      v128.store(c + at, value);
    }
  }
}

/** `out` (cols × rows) = Aᵀ. */
export function transpose(out: usize, a: usize, aRow: usize, rows: usize, cols: usize): void {
  for (let i: usize = 0; i < rows; i++) {
    for (let j: usize = 0; j < cols; j++) v128.store(out + (j * rows + i) * SIZE, v128.load(a + i * aRow + j * SIZE));
  }
}

/** Re Σ conj(x)·y over `count` adjacent numbers. */
export function realInnerProduct(x: usize, y: usize, count: usize): f64 {
  return real(innerProduct(x, y, count));
}
