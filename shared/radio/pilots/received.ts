import { Deferred } from '../../numeric/linalg/deferred.js';
import { blockOf, type Matrix } from '../../numeric/linalg/index.js';
import type { Address } from '../../numeric/linalg/kernels.js';
import { reals } from '../../numeric/linalg/workspace.js';
import type { Noise } from '../../numeric/random/index.js';

/** What some pilots bring to each of several receivers, without noise: rows × τ samples, computed on demand. */
export interface Signals {
  rows: number;
  length: number;
  /** Puts one receiver's samples into the workspace. */
  write(out: Address, receiver: number): void;
}

export function signalsOf(rows: number, length: number, samplesAt: (receiver: number) => Matrix): Signals {
  return {
    rows,
    length,
    write(out, receiver) {
      const { data } = samplesAt(receiver);
      reals().set(data, out >> 3);
    },
  };
}

/** The receivers' samples are stacked by rows. */
export function stackedSignals(stack: Matrix, receivers: number): Signals {
  return signalsOf(stack.rows / receivers, stack.cols, (receiver) => blockOf(stack, receiver, receivers));
}

/** Noise that receivers share, each taking a part in turn. */
export interface ReceiverNoise {
  sequence: Noise;
  varianceW: number;
}

/** One receiver's samples, with the `part`-th part of the noise. */
export function received(signals: Signals, receiver: number, noise?: ReceiverNoise, part = receiver): Matrix {
  const { rows, length } = signals;
  return new Deferred(rows, length, (out) => {
    signals.write(out, receiver);
    noise?.sequence.addAt(out, part * rows * length, rows * length, noise.varianceW);
  });
}
