/**
 * log(e^(−z)·I_n(z)/zⁿ) for a whole order n ≥ 0 and z ≥ 0. In this form the modified Bessel function is finite
 * from z = 0 to beyond the 10¹¹ that a 60 dB link reaches; I_n itself overflows near 700.
 */
export function logReducedBessel(n: number, z: number): number {
  return z < Math.max(25, (n * n) / 2) ? byPowerSeries(n, z) : byAsymptoticSeries(n, z);
}

/** I_n(z) = (z/2)ⁿ Σ (z²/4)ᵏ / (k!·(n + k)!) */
function byPowerSeries(n: number, z: number): number {
  let factor = 1;
  let logScale = -z;
  for (let k = 1; k <= n; k++) {
    factor *= 2 * k;
    if (factor > 1e200 || k === n) {
      logScale -= Math.log(factor);
      factor = 1;
    }
  }
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-17 * sum; k++) {
    term *= (z * z) / (4 * k * (n + k));
    sum += term;
    if (sum > 1e200) {
      logScale += Math.log(sum);
      term /= sum;
      sum = 1;
    }
  }
  return logScale + Math.log(sum);
}

/** I_n(z) = e^z/√(2πz) · (1 − (4n² − 1)/(8z) + …). From z = 25 on, its smallest term is below 10⁻²⁰. */
function byAsymptoticSeries(n: number, z: number): number {
  let sum = 1;
  for (let k = 1, term = 1; Math.abs(term) > 1e-17; k++) {
    term *= ((2 * k - 1) ** 2 - 4 * n * n) / (8 * k * z);
    sum += term;
  }
  return Math.log(sum / Math.sqrt(2 * Math.PI)) - (n + 0.5) * Math.log(z);
}

/** 1 − I₁(z)/I₀(z), without the cancellation that the subtraction suffers at large z. */
export function besselRatioComplement(z: number): number {
  if (z > 500) return (1 / 2 + (1 / 8 + (1 / 8 + (25 / 128 + 13 / 32 / z) / z) / z) / z) / z;
  return 1 - z * Math.exp(logReducedBessel(1, z) - logReducedBessel(0, z));
}
