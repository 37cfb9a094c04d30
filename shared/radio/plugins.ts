import type { Coding } from './feedback/coding.js';
import type { Design } from './precoding/design.js';

/** The scenario's `options`. */
export type Options = Readonly<Record<string, number | string | boolean>>;

export interface PluginId {
  name: string;
  /** The SHA-256 of the file, in hexadecimal. */
  hash: string;
}

/** Users' own entries for the tables of designs and codings, and the files that they came from. */
export interface Plugins {
  readonly ids: readonly PluginId[];
  readonly designs: Readonly<Record<string, Design>>;
  readonly codings: Readonly<Record<string, Coding>>;
}
