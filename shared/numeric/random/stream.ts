import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plusFromState } from 'pure-rand/generator/xoroshiro128plus';
import type { RandomGenerator } from 'pure-rand/types/RandomGenerator';
import { kernels } from '../linalg/kernels.js';
import { type Matrix, zeros } from '../linalg/matrix.js';
import { begin, copyInto, integers, place, reserve } from '../linalg/workspace.js';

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
    new Noise(this.generator).add(matrix, varianceW);
  }
}

/** One sequence of noise. Adding it to the parts of a matrix in turn is the same as adding it to the whole. */
export class Noise {
  private readonly state: number[];

  constructor(words: RandomGenerator) {
    const [high0, low0, high1, low1] = [words.next(), words.next(), words.next(), words.next()];
    this.state = [low0, high0, low1 | 1, high1];
  }

  /** Adds CN(0, varianceW) to each entry, in place. */
  add(matrix: Matrix, varianceW: number): void {
    begin();
    const [state, address] = [reserve(1), place(matrix)];
    const memory = integers();
    for (let i = 0; i < 4; i++) memory[(state >> 2) + i] = this.state[i];
    kernels.addGaussian(address, matrix.data.length, Math.sqrt(varianceW / 2), state);
    for (let i = 0; i < 4; i++) this.state[i] = memory[(state >> 2) + i];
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

function generatorOf(seed: number, drop: number, purpose: string, node: number, round: number): RandomGenerator {
  const state = [1, 2, 3, 4];
  absorbInteger(state, seed);
  absorbInteger(state, drop);
  absorb(state, node);
  absorb(state, round);
  for (let i = 0; i < purpose.length; i += 2) absorb(state, purpose.charCodeAt(i) | (purpose.charCodeAt(i + 1) << 16));
  absorb(state, purpose.length);
  return xoroshiro128plusFromState(state);
}

/**
 * The stream of one purpose at one node in one round. It depends on its five keys alone, so what one part of a run
 * draws never shifts what another gets. The numbers are safe integers and may be negative.
 */
export function randomStream(seed: number, drop: number, purpose: string, node: number, round: number): RandomStream {
  return new Stream(generatorOf(seed, drop, purpose, node, round));
}

/** The noise that the first `addNoise` of that stream would add. */
export function noiseOf(seed: number, drop: number, purpose: string, node: number, round: number): Noise {
  return new Noise(generatorOf(seed, drop, purpose, node, round));
}
