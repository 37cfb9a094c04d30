import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plusFromState } from 'pure-rand/generator/xoroshiro128plus';
import type { RandomGenerator } from 'pure-rand/types/RandomGenerator';
import { type Address, kernels } from '../linalg/kernels.js';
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
    begin();
    const address = place(matrix);
    new Noise(this.generator).addAt(address, 0, matrix.rows * matrix.cols, varianceW);
    copyInto(matrix, address);
  }
}

/** One sequence of noise, of which any part can be had. Taking the parts in order costs least. */
export class Noise {
  private readonly start: number[];
  /** The generator's state before the entry `position`. */
  private state: number[];
  private position = 0;

  constructor(words: RandomGenerator) {
    const [high0, low0, high1, low1] = [words.next(), words.next(), words.next(), words.next()];
    this.start = this.state = [low0, high0, low1 | 1, high1];
  }

  /** Adds `count` entries from `first` on, each CN(0, varianceW), to numbers in the workspace. */
  addAt(address: Address, first: number, count: number, varianceW: number): void {
    if (first < this.position) [this.state, this.position] = [this.start, 0];
    const state = reserve(1);
    const memory = integers();
    const at = state >> 2;
    for (let i = 0; i < 4; i++) memory[at + i] = this.state[i];
    if (first > this.position) kernels.skipGaussian(2 * (first - this.position), state);
    kernels.addGaussian(address, 2 * count, Math.sqrt(varianceW / 2), state);
    this.state = [memory[at], memory[at + 1], memory[at + 2], memory[at + 3]];
    this.position = first + count;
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
