// What can be changed in a run under way. The scenario records each change, and so repeats the run.
import type {
  BackhaulChange,
  NodeChange,
  Scenario,
  UplinkChange,
} from '../../../shared/files/scenario/schema/types.js';

/** By the scenario key that records it. */
export interface Changes {
  'backhaul.changes': BackhaulChange;
  'uplink.changes': UplinkChange;
  nodeChanges: NodeChange;
}

export type ChangeKey = keyof Changes;

export type Change = { [Key in ChangeKey]: { key: Key; values: Omit<Changes[Key], 'round'> } }[ChangeKey];

export function recordChange(scenario: Scenario, { key, values }: Change, round: number): void {
  const { backhaul, uplink } = scenario;
  if (key === 'backhaul.changes') backhaul.changes = [...(backhaul.changes ?? []), { ...values, round }];
  else if (key === 'uplink.changes') uplink.changes = [...(uplink.changes ?? []), { ...values, round }];
  else scenario.nodeChanges = [...(scenario.nodeChanges ?? []), { ...values, round }];
}
