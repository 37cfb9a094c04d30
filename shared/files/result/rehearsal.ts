import { counted } from '../scenario/schema/wording.js';
import type { Rehearsal } from './types.js';

/** What a run on the wall clock says as its clock starts. */
export function rehearsalText({ rounds, keptSlowdown, chosen }: Rehearsal, slowdown: number): string {
  const start = `The clock starts at a slowdown of ${slowdown}`;
  const timed = counted(rounds, 'rehearsed round');
  if (chosen) return `${start}, chosen from ${timed}.`;
  return keptSlowdown > slowdown
    ? `${start}. Going by ${timed}, it takes ${keptSlowdown} to be sure that every message is in time.`
    : `${start}.`;
}
