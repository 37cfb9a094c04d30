import { runTitle } from '../../../shared/scenario/heading.js';
import type { RunSummary as MediumSummary } from '../types.js';
import type { RunSummary } from './shapes.js';

/** A run in brief: a title stands for its scenario, which can be large. */
export function summaryOf(run: MediumSummary): RunSummary {
  const { id, state, round, scenario, sumRate, submittedAt, startedAt, finishedAt } = run;
  const { missing, waitingFor, error, captureCut } = run;
  const progress = { id, state, round, lastRound: scenario.rounds, title: runTitle(scenario), sumRate };
  return { ...progress, submittedAt, startedAt, finishedAt, missing, waitingFor, error, captureCut };
}
