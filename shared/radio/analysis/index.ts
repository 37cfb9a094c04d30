// The paper's analysis of the error in the effective channel that a BS reconstructs from a report.
export { drawErrors } from './drawn.js';
export type { AnalysisLink } from './link.js';
export { csiError, type EcsiErrorOptions, type ErrorTerms, ecsiError } from './propositions.js';
export { conditionalNoiseEnergy, marcumQ, nuttallQ } from './q-functions.js';
export { type BeamSelection, beamSelection, type SelectionProblem } from './selection.js';
