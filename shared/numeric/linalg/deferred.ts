import type { Address } from './kernels.js';
import type { Matrix } from './matrix.js';
import { above, copyOut, place, reserve } from './workspace.js';

/**
 * A matrix whose entries are computed when they are needed. Pilots are large, and a receiver in the same process
 * reduces them at once or never looks at them, so there they need not exist outside the kernels' memory.
 */
export class Deferred implements Matrix {
  readonly rows: number;
  readonly cols: number;
  declare readonly data: Float64Array;
  /** The entries once `data` has been read, and until then the way to write them. */
  #source: Matrix | ((out: Address) => void);

  /** An own property, so that a copy or a comparison sees a plain matrix. */
  static readonly #data: PropertyDescriptor = {
    enumerable: true,
    get(this: Deferred): Float64Array {
      if (typeof this.#source === 'function') {
        this.#source = above(() => copyOut(Deferred.place(this), this.rows, this.cols));
      }
      return this.#source.data;
    },
  };

  /** `write` must give the same entries whenever it is called. */
  constructor(rows: number, cols: number, write: (out: Address) => void) {
    this.rows = rows | 0;
    this.cols = cols | 0;
    this.#source = write;
    Object.defineProperty(this, 'data', Deferred.#data);
  }

  /** Like `place`, but a deferred matrix is computed right where it goes. */
  static place(matrix: Matrix): Address {
    const source = matrix instanceof Deferred ? matrix.#source : matrix;
    if (typeof source !== 'function') return place(source);
    const out = reserve(matrix.rows * matrix.cols);
    above(() => source(out));
    return out;
  }
}
