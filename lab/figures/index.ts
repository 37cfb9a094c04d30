export { REPORT_FILE } from './output.js';
export { type ReproduceOptions, reproduce } from './run.js';
export { formatSummary } from './summary.js';
export type { Claim, Estimate, ExperimentResult, Figure, Finding, ReproduceResult, Table, Verdict } from './types.js';
