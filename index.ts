// The library. docs/library.md describes it.

export {
  type CombinerSpace,
  type ErrorOverSnr,
  type ErrorOverSnrOptions,
  errorOverSnr,
  type MeanError,
} from './lab/figures/analysis/error-over-snr.js';
export type { EmulationOptions } from './lab/run/emulation.js';
export { emulateScenario, type PluginOptions, runScenario } from './lab/run/scenario-runs.js';
export {
  type Comparison,
  type Percentiles,
  type PointSamples,
  type PointValues,
  runSweep,
  type SweepOptions,
  type SweepPoint,
  type SweepProgress,
  type SweepResult,
  UnsavedSweepError,
} from './lab/sweep/index.js';
export { InputError, PluginError, type Problem, ProtocolError } from './shared/errors.js';
export type {
  Plugin,
  PluginCoding,
  PluginFormat,
  PluginPayload,
  PluginPrecoder,
} from './shared/files/plugins/types.js';
export type { MessageRecord, RoundSnapshot, RunObserver } from './shared/files/result/observer.js';
export type {
  LinkName,
  NodeInfo,
  Overhead,
  RoundResult,
  RunEvent,
  RunResult,
  Traffic,
} from './shared/files/result/types.js';
export {
  type Architecture,
  applyOverrides,
  readScenarioFile,
  type Scenario,
  type ScenarioInput,
  type Scheme,
} from './shared/files/scenario/index.js';
export type { Body, Message, NodeId, Precoding, Role } from './shared/network/protocol/messages.js';
export { type Matrix, normSquared, zeros } from './shared/numeric/linalg/index.js';
export { type RandomStream, randomStream } from './shared/numeric/random/index.js';
export * from './shared/radio/analysis/index.js';
export {
  type BeamRows,
  csiRows,
  decodeReport,
  effectiveChannels,
  encodeReport,
  expandBeams,
  type ReportField,
  type ReportFormat,
  reportBits,
  reportFields,
  strongestBeams,
} from './shared/radio/codebook/index.js';
export { decodePmi, encodePmi, type PmiBits, type PmiConfig } from './shared/radio/codebook/nr/library.js';
export { toAntennaDomain, toBeamDomain } from './shared/radio/pilots/index.js';
export { jointPrecoders, type KnownChannels, mmsePrecoders } from './shared/radio/precoding/index.js';
