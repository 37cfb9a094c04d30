import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plusFromState } from 'pure-rand/generator/xoroshiro128plus';
import type { RandomGenerator } from 'pure-rand/types/RandomGenerator';
import { kernels } from '../linalg/kernels.js';
import { type Matrix, zeros } from '../linalg/matrix.js';
import { begin, copyInto, place } from '../linalg/workspace.js';

export interface RandomStream {
  /** Uniform on [0, 1). */
  uniform(): number;
  /** Independent CN(0, 1) entries. */
  complexNormal(rows: number, cols: number): Matrix;
  /** Adds CN(0, varianceW) to each entry, in place. */
  addNoise(matrix: Matrix, varianceW: number): void;
}

class Stream implements RandomStream {
  constructor(private readonly generator: RandomGenerator) {}

  uniform(): number {
    return uniformFloat64(this.generator);
  }

  complexNormal(rows: number, cols: number): Matrix {
    const matrix = zeros(rows, cols);
    this.addNoise(matrix, 1);
    return matrix;
  }

  addNoise(matrix: Matrix, varianceW: number): void {
    const words = this.generator;
    const deviation = Math.sqrt(varianceW / 2);
    begin();
    const address = place(matrix);
    kernels.addGaussian(address, matrix.data.length, deviation, words.next(), words.next(), words.next(), words.next());
    copyInto(matrix, address);
  }
}

/** MurmurHash3's finalizer: a permutation in which each input bit changes about half of the output. */
function scramble(word: number): number {
  const first = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}

function absorb(state: number[], word: number): void {
  let carry = word ^ state[3];
  for (let lane = 0; lane < 4; lane++) {
    carry = (state[lane] + scramble((carry + 0x9e3779b9) | 0)) | 0;
    state[lane] = carry;
  }
}

function absorbInteger(state: number[], value: number): void {
  absorb(state, value | 0);
  absorb(state, Math.floor(value / 2 ** 32) | 0);
}

/**
 * The stream of one purpose at one node in one round. It depends on its five keys alone, so what one part of a run
 * draws never shifts what another gets. The numbers are safe integers and may be negative.
 */
export function randomStream(seed: number, drop: number, purpose: string, node: number, round: number): RandomStream {
  const state = [1, 2, 3, 4];
  absorbInteger(state, seed);
  absorbInteger(state, drop);
  absorb(state, node);
  absorb(state, round);
  for (let i = 0; i < purpose.length; i += 2) absorb(state, purpose.charCodeAt(i) | (purpose.charCodeAt(i + 1) << 16));
  absorb(state, purpose.length);
  return new Stream(xoroshiro128plusFromState(state));
}
