export { REPORT_FILE } from './output/files.js';
export { formatSummary } from './output/summary.js';
export { type ReproduceOptions, reproduce } from './run.js';
export type { Claim, Estimate, ExperimentResult, Figure, Finding, ReproduceResult, Table, Verdict } from './types.js';
