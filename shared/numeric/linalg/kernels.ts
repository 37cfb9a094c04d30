import { readFileSync } from 'node:fs';

/** A position in the kernels' memory, in bytes. */
export type Address = number;

/** The exports of assembly/index.ts, where each is described. Strides are in bytes, and a flag is 0 or 1. */
interface Kernels {
  memory: WebAssembly.Memory;
  firstFreeAddress(): Address;
  // biome-ignore format: one matrix a line
  product(
    c: Address, cRow: number, cCol: number,
    a: Address, aRow: number, aInner: number,
    b: Address, bInner: number, bCol: number,
    rows: number, inner: number, cols: number, flags: number,
  ): void;
  outerSum(c: Address, x: Address, vectorStride: number, entryStride: number, count: number, n: number): void;
  realInnerProduct(x: Address, y: Address, count: number): number;
  scale(x: Address, stride: number, count: number, factor: number): void;
  addScaled(y: Address, x: Address, count: number, factor: number): void;
  transpose(out: Address, a: Address, aRow: number, rows: number, cols: number): void;
  // biome-ignore format: as compact as its neighbours
  leastSquaresCombiners(
    out: Address, a: Address, n: number, cols: number, first: number, count: number,
    noise: number, q: Address, l: Address,
  ): void;
  addSparseProduct(
    c: Address,
    a: Address,
    b: Address,
    rows: number,
    inner: number,
    cols: number,
    energies: Address,
  ): void;
  // biome-ignore format: as compact as its neighbours
  strongestColumns(
    out: Address, indices: Address, a: Address, rows: number, cols: number, count: number, energies: Address,
  ): void;
  // biome-ignore format: as compact as its neighbours
  sumPaths(
    out: Address, rows: number, cols: number, paths: number,
    gains: Address, turns: Address, rowSteps: Address, colSteps: Address, scratch: Address,
  ): void;
  // biome-ignore format: one group of operands a line
  arrayResponses(
    out: Address, azimuths: Address, zeniths: Address, count: number,
    bearing: number, mechanicalTilt: number, steeringTilt: number,
    columns: number, elementsWide: number, dh: number,
    rows: number, elementsHigh: number, dv: number,
    slants: Address, polarizations: number,
    peak: number, curvature: number, depth: number,
  ): void;
  // biome-ignore format: one operand a line
  sumRays(
    out: Address, subbands: number,
    taps: Address, tapCount: number,
    arrivals: Address, uePolarizations: number, ueColumns: number, ueRows: number,
    departures: Address, bsPolarizations: number, bsColumns: number, bsRows: number,
    scratch: Address,
  ): void;
  // biome-ignore format: as compact as its neighbours
  packReport(
    out: Address, indices: Address, a: Address, rows: number, beams: number,
    indexBits: number, normBits: number, amplitudeBits: number, phaseBits: number, floorDb: number, stepDb: number,
  ): number;
  // biome-ignore format: as compact as its neighbours
  sparseDelays(
    out: Address, a: Address, aRow: number, subbands: number, cols: number, taps: number, keep: number,
    roots: Address, ramps: Address, scratch: Address,
  ): number;
  cholesky(u: Address, a: Address, n: number, shift: number): number;
  solveLower(u: Address, n: number, first: number, x: Address, vector: number, entry: number, count: number): void;
  solveUpper(u: Address, n: number, x: Address, vector: number, entry: number, count: number): void;
  solveShifted(a: Address, n: number, shift: number, x: Address, count: number, u: Address): void;
  tridiagonalize(a: Address, n: number, bands: Address, w: Address): void;
  reflect(a: Address, n: number, x: Address, count: number, adjoint: number, s: Address): void;
  gramSchmidt(a: Address, rows: number, cols: number, l: Address): void;
  jacobiRows(a: Address, rows: number, cols: number, energies: Address): void;
  // biome-ignore format: as compact as its neighbours
  fourierRows(
    out: Address, x: Address, rows: number, cols: number, n: number, bins: number,
    inverse: number, factor: number, roots: Address, spare: Address,
  ): void;
  // biome-ignore format: as compact as its neighbours
  chirpRows(
    out: Address, x: Address, rows: number, cols: number, n: number, bins: number,
    inverse: number, factor: number, tables: Address, spare: Address, h: number,
  ): void;
  fourierColumn(out: Address, index: number, n: number, roots: Address): void;
  addGaussian(x: Address, count: number, deviation: number, state: Address): void;
  skipGaussian(count: number, state: Address): void;
  // biome-ignore format: as compact as its neighbours
  mmsePrecoders(
    out: Address, f: Address, weights: Address, streams: number, own: number, antennas: number,
    limit: number, floor: number, scratch: Address,
  ): void;
}

const code = readFileSync(new URL('./generated/kernels.wasm', import.meta.url));

export const kernels = new WebAssembly.Instance(new WebAssembly.Module(code)).exports as unknown as Kernels;
