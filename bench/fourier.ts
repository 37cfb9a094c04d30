import { fourierRows, zeros } from '../shared/numeric/linalg/index.js';
import { printTable } from './measure.js';

/** Each prime with a smooth length near it. Just above a power of two, a prime's convolution is padded the most. */
const LENGTHS = [
  [31, 32],
  [127, 128],
  [131, 128],
  [257, 256],
  [509, 512],
  [1021, 1024],
];
const ENTRIES = 2 ** 14;
const REPEATS = 200;

/** The least time of many, in nanoseconds for each entry. */
function timeNs(length: number): number {
  const x = zeros(Math.round(ENTRIES / length), length);
  for (let i = 0; i < x.data.length; i++) x.data[i] = Math.sin(i);
  let leastMs = Number.POSITIVE_INFINITY;
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    const startMs = performance.now();
    fourierRows(x, 1);
    leastMs = Math.min(leastMs, performance.now() - startMs);
  }
  return (1e6 * leastMs) / (x.rows * length);
}

export async function benchFourier(): Promise<void> {
  console.log('FFTs of a prime length beside those of a power of two');
  // The first calls run code that is not yet optimized.
  for (const length of LENGTHS[0]) timeNs(length);
  const rows = LENGTHS.map(([prime, smooth]) => {
    const [primeNs, smoothNs] = [timeNs(prime), timeNs(smooth)];
    return [`${prime} and ${smooth}`, ...[primeNs, smoothNs, primeNs / smoothNs].map((value) => value.toFixed(1))];
  });
  printTable([['Lengths', 'ns an entry', 'ns an entry', 'ratio'], ...rows]);
}
