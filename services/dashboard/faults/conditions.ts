// What a scenario's links and changes add up to in one round.
import type { BackhaulEnd, LinkQuality, Scenario } from '../../../shared/files/scenario/schema/types.js';

export type Condition = LinkQuality & { cut?: boolean };

export interface Conditions {
  backhaul: Condition;
  /** What was set for single links, by `linkName`. It outlasts later changes of the whole backhaul. */
  links: Map<string, Partial<Condition>>;
  uplink: Pick<LinkQuality, 'latencyMs' | 'loss'>;
  offAir: Set<string>;
}

function endName(end: BackhaulEnd): string {
  return typeof end === 'number' ? `bs${end}` : end;
}

/** The same in both directions, such as `bs0 bs2` or `bs1 central-unit`. */
export function linkName(...ends: string[]): string {
  return ends.sort((a, b) => a.length - b.length || (a < b ? -1 : 1)).join(' ');
}

export function conditionsIn({ backhaul, uplink, nodeChanges }: Scenario, round: number): Conditions {
  const due = <Change extends { round: number }>(changes: readonly Change[] = []): Change[] =>
    changes.filter((change) => change.round <= round).sort((a, b) => a.round - b.round);
  const conditions: Conditions = {
    backhaul: { ...backhaul },
    links: new Map(),
    uplink: Object.assign({}, uplink, ...due(uplink.changes)),
    offAir: new Set(),
  };
  for (const { between, ...values } of [...(backhaul.links ?? []), ...due(backhaul.changes)]) {
    const name = between && linkName(...between.map(endName));
    if (name) conditions.links.set(name, { ...conditions.links.get(name), ...values });
    else Object.assign(conditions.backhaul, values);
  }
  for (const { node, onAir } of due(nodeChanges)) conditions.offAir[onAir ? 'delete' : 'add'](node);
  return conditions;
}

export function conditionOf({ backhaul, links }: Conditions, link: string): Condition {
  return { ...backhaul, ...links.get(link) };
}

/** The other ends of a node's backhaul links. BSs that coordinate by themselves have one to each other. */
export function peersOf({ bs, architecture, scheme }: Scenario, node: string): string[] {
  const stations = Array.from({ length: bs.count }, (_, id) => `bs${id}`);
  if (node.startsWith('ue')) return [];
  if (architecture === 'centralized') return node === 'central-unit' ? stations : ['central-unit'];
  return scheme.endsWith('-sc') ? [] : stations.filter((other) => other !== node);
}
