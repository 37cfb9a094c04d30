// The library. docs/library.md describes it.
export type { EmulationOptions } from './services/experiments/emulation.js';
export { emulateScenario, runScenario } from './services/experiments/scenario-runs.js';
export {
  type Percentiles,
  type PointSamples,
  type PointValues,
  runSweep,
  type SweepOptions,
  type SweepPoint,
  type SweepProgress,
  type SweepResult,
} from './services/experiments/sweep/index.js';
export * from './shared/analysis/index.js';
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
} from './shared/codebook/index.js';
export { InputError, type Problem, ProtocolError } from './shared/errors.js';
export { type Matrix, normSquared, zeros } from './shared/linalg/index.js';
export { toAntennaDomain, toBeamDomain } from './shared/pilots/index.js';
export { jointPrecoders, type KnownChannels, mmsePrecoders } from './shared/precoding/index.js';
export type { Body, Message, NodeId, Precoding, Role } from './shared/protocol/messages.js';
export { type RandomStream, randomStream } from './shared/random/index.js';
export type { MessageRecord, RoundSnapshot, RunObserver } from './shared/runtime/observer.js';
export type {
  LinkName,
  NodeInfo,
  Overhead,
  RoundResult,
  RunEvent,
  RunResult,
  Traffic,
} from './shared/runtime/result.js';
export {
  type Architecture,
  applyOverrides,
  readScenarioFile,
  type Scenario,
  type ScenarioInput,
  type Scheme,
} from './shared/scenario/index.js';
