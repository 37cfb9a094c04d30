import type { Experiment } from '../../types.js';
import { EACH_REACH, NR_POINTS } from './points.js';
import { gainFigure, rateFigures, resultsOf, summary } from './standing.js';
import { walkingResults } from './walking.js';

export const nr: Experiment = {
  name: 'nr',
  description: "ECSI on NR's codebooks in urban cells, against a report that knows the interference",
  defaultDrops: 5,
  lastRounds: 1,
  preset: 'urban',
  points: NR_POINTS,
  evaluate(measurements) {
    const { drops } = measurements;
    const results = resultsOf(measurements);
    const { figure, finding } = walkingResults(measurements);
    return {
      figures: [gainFigure(results, drops), ...rateFigures(results, drops), figure],
      findings: [...EACH_REACH.map((reach) => summary(results, reach)), finding],
    };
  },
};
