// The cosine and sine of one angle together, several times faster than Math's and within 2e-15 of them.

const STEPS = 1024;
const RADIANS_PER_STEP = (2 * Math.PI) / STEPS;
const TABLE = Float64Array.from({ length: 2 * STEPS }, (_, at) =>
  at % 2 ? Math.sin((at >> 1) * RADIANS_PER_STEP) : Math.cos((at >> 1) * RADIANS_PER_STEP),
);

/** Writes exp(2πj·cycles) to `out[at]` and `out[at + 1]`: a table's nearest entry, turned by a short series. */
export function setTurn(out: Float64Array, at: number, cycles: number): void {
  const steps = Math.floor(cycles * STEPS + 0.5);
  const x = (cycles * STEPS - steps) * RADIANS_PER_STEP;
  const square = x * x;
  const cos = 1 - square * (1 / 2 - square * (1 / 24));
  const sin = x - x * square * (1 / 6 - square * (1 / 120));
  const entry = 2 * (steps & (STEPS - 1));
  out[at] = TABLE[entry] * cos - TABLE[entry + 1] * sin;
  out[at + 1] = TABLE[entry] * sin + TABLE[entry + 1] * cos;
}
