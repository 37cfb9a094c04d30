import { columnEnergies, SIZE } from './complex';

/** Energies this close are tied. Those of a real channel's mirror beams differ by rounding alone. */
const TIE: f64 = 1e-12;

/** How many of the `count` real numbers at `values` exceed `level`. One more is read, and must not exceed it. */
function countAbove(values: usize, count: usize, level: f64): usize {
  const both = f64x2.splat(level);
  let above = i64x2(0, 0);
  for (let at = values; at < values + 8 * count; at += SIZE) above = i64x2.sub(above, f64x2.gt(v128.load(at), both));
  return usize(i64x2.extract_lane(above, 0) + i64x2.extract_lane(above, 1));
}

/**
 * Finds the `count` columns of A (rows × cols) with the most energy; the lower index wins a tie. `indices` gets them in
 * ascending order as real numbers, and `out` (rows × count) their entries. `indices` and `energies` hold `cols` each.
 */
export function strongestColumns(
  out: usize,
  indices: usize,
  a: usize,
  rows: usize,
  cols: usize,
  count: usize,
  energies: usize,
): void {
  columnEnergies(energies, a, rows, cols);
  store<f64>(energies + 8 * cols, 0);
  // The weakest column to be chosen is the weakest that fewer than `count` exceed.
  let weakest = f64x2.splat(Infinity);
  for (let j: usize = 0; j < cols; j++) {
    const level = load<f64>(energies + 8 * j);
    const chosen = i64x2.splat(-i64(countAbove(energies, cols, level) < count));
    weakest = f64x2.pmin(weakest, v128.bitselect(f64x2.splat(level), f64x2.splat(Infinity), chosen));
  }
  const low = f64x2.extract_lane(weakest, 0) * (1 - TIE);
  const high = f64x2.extract_lane(weakest, 0) * (1 + TIE);
  let ties = count - countAbove(energies, cols, high);
  let found: usize = 0;
  for (let j: usize = 0; j < cols; j++) {
    const level = load<f64>(energies + 8 * j);
    const tied = usize(!(level < low)) & usize(!(level > high)) & usize(ties > 0);
    store<f64>(indices + 8 * found, f64(i32(j)));
    found += usize(level > high) | tied;
    ties -= tied;
  }
  for (let i: usize = 0; i < min(found, count); i++) {
    const column = a + usize(load<f64>(indices + 8 * i)) * SIZE;
    for (let r: usize = 0; r < rows; r++) v128.store(out + (r * count + i) * SIZE, v128.load(column + r * cols * SIZE));
  }
}
