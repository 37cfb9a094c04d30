import type { Coding } from './feedback/coding.js';
import type { Design } from './precoding/design.js';

export interface PluginId {
  name: string;
  /** The SHA-256 of the file, in hexadecimal. It also covers the files that the plug-in depends on, if any. */
  hash: string;
}

/** The design and the coding of a run, or those of them that one node calls. They may be built in. */
export interface Choices {
  design?: string;
  coding?: string;
}

/** Users' own entries for the tables of designs and codings, and the files that they came from. */
export interface Plugins {
  readonly ids: readonly PluginId[];
  readonly designs: Readonly<Record<string, Design>>;
  readonly codings: Readonly<Record<string, Coding>>;
  /** Those that supply any of the choices. */
  usedBy(choices: Choices): PluginId[];
  /** Runs the files of those now, so that no round waits for that. */
  start(choices: Choices): void;
  /** A coding's calls are made when their results are first read. This makes the rest, and throws if one fails. */
  settle(): void;
}
