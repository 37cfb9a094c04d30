import type { Axis, AxisName } from '../scenario/schema/types.js';

export type { Axis, AxisName };

/** One variable, or the real and the imaginary part of one. A name may be a pattern such as `bs{bs}/ue{ue}`. */
export type VariableName = string | readonly [real: string, imaginary: string];

/** The keys of a scenario that say how to read a file. */
export interface ChannelFileSettings {
  file: string;
  /** Needed when the file holds several arrays. */
  variable?: VariableName;
  /** An array with the same axes, whose first time sample is the channel during acquisition. */
  acquisitionVariable?: VariableName;
  /** The default for four axes is [bs, ue, ueAntenna, bsAntenna]. */
  axes?: readonly Axis[];
  /** The sizes that the scenario gives, by which stacked axes are taken apart. */
  sizes?: Partial<Record<AxisName, number>>;
  /** The indices to take from the `ue` axis, in place of all. */
  ues?: readonly number[];
  /** The indices to take from the `frequency` axis, one for each subband. */
  frequencies?: readonly number[];
  /** The variable with the paths' delays in seconds. */
  delays?: string;
  subbands?: number;
  /** Needed with `delays`. */
  subbandMhz?: number;
  /** A power gain: the entries are multiplied by 10^(gainDb/20). */
  gainDb?: number;
}

export type NumberArray =
  Float64Array | Float32Array | Int32Array | Uint32Array | Int16Array | Uint16Array | Int8Array | Uint8Array;

/** The real or the imaginary part of an array. Entry (i, j, …) is values[offset + i·strides[0] + j·strides[1] + …]. */
export interface Part {
  values: NumberArray;
  offset: number;
  strides: number[];
}

/** An array in the precision and order of its file. Interleaved parts share one `values`, which holds nothing else. */
export interface StoredArray {
  shape: number[];
  real: Part;
  imaginary?: Part;
}

/** The shape of one of the arrays that a variable is gathered from, or a word for what stands in its place. */
export type Member = number[] | string;

/** Something with a name in a file, as far as it is known before its values are read. */
export interface Variable {
  /** Struct fields are joined by dots and HDF5 groups by slashes. */
  name: string;
  /** In the order that NumPy or MATLAB shows. */
  shape: number[];
  type: string;
  complex: boolean;
  /** What the file calls each axis, as a table's header or netCDF's dimensions do. Empty where it has no name. */
  labels?: string[];
  /** For an array gathered from cells, struct arrays or numbered variables: how many leading axes count those. */
  outerAxes?: number;
  /** Only where those differ: each of them, in row-major order. `shape` then holds the largest, padded with zeros. */
  members?: Member[];
  /** For numbered variables: their names, in the same order. */
  memberNames?: string[];
  /** For matrices gathered from cells or struct arrays: their MATLAB expression, with # for each outer index. */
  notation?: string;
  /** Why it cannot be a channel, as a phrase that follows its name. */
  refusal?: string;
  /** Text and the like, which nobody would take for the channel. */
  incidental?: boolean;
}

/** An open file of any format. */
export interface Container {
  format: string;
  /** MATLAB counts from 1 and drops trailing axes of size 1. */
  matlab: boolean;
  /** Given `wanted`, a reader may leave out whatever those names do not lead into. */
  list(wanted?: readonly string[]): Promise<Variable[]>;
  /** Takes a variable from the latest `list` that has no refusal. */
  read(variable: Variable): Promise<StoredArray>;
  close?(): Promise<void>;
}
