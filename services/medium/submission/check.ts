import { describeChannelFile } from '../../../shared/files/scenario/describe.js';
import type { PreparedScenario } from '../../../shared/files/scenario/schema/types.js';
import { scenarioWarnings } from '../../../shared/files/scenario/warnings.js';

/** A valid scenario with what there is to say of it. If it lacks its `channelFile`, the run's thread reads that. */
export interface Submission extends PreparedScenario {
  warnings: string[];
  /** How the channel file was understood. */
  channelSummary?: string;
}

export function submissionOf(prepared: PreparedScenario): Submission {
  const channel = describeChannelFile(prepared);
  const warnings = [...(channel?.warnings ?? []), ...scenarioWarnings(prepared)];
  return { ...prepared, warnings, channelSummary: channel?.summary };
}
