import type { Matrix } from '../../numeric/linalg/index.js';
import type { Options } from '../../radio/options.js';
import type { PluginId } from '../../radio/plugins.js';
import type { KnownChannels } from '../../radio/precoding/precoders.js';

/** The default export of a JavaScript plug-in. docs/plugins.md describes it. */
export interface Plugin {
  precoders?: Record<string, PluginPrecoder>;
  codings?: Record<string, new (format: PluginFormat, options: Options) => PluginCoding>;
  /** Files that it reads, such as trained weights, relative to itself. They count towards its hash. */
  files?: (string | URL)[];
}

/** One BS's precoders on one subband, as `mmsePrecoders` gives them. */
export type PluginPrecoder = (
  known: Required<KnownChannels>[],
  antennas: number,
  powerW: number,
  options: Options,
) => Matrix;

/** A report stands for (subbands · rows) × antennas coefficients, in the beam domain. */
export interface PluginFormat {
  subbands: number;
  rows: number;
  antennas: number;
}

/** Bits, most significant first, with zeros that pad the last byte. */
export interface PluginPayload {
  bytes: Uint8Array;
  bitCount: number;
}

/** One end of one link. */
export interface PluginCoding {
  encode(rows: Matrix): PluginPayload;
  decode(payload: PluginPayload): Matrix;
}

/** A plug-in that has been looked at, as plain data for another thread or a child process. */
export interface PluginFile extends PluginId {
  /** Absolute. */
  file: string;
  precoders: string[];
  codings: string[];
}
