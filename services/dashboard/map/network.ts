// The network in one round, as the map draws, describes and saves it.
import { cellRates, ueRates } from '../../../shared/files/result/text.js';
import type { NodeInfo, RoundResult } from '../../../shared/files/result/types.js';
import type { Scenario } from '../../../shared/files/scenario/schema/types.js';
import { nodeName } from '../../../shared/network/protocol/messages.js';
import type { Layout } from '../../../shared/radio/channel/types.js';
import type { Overview, RunSummary } from '../../medium/api/shapes.js';
import { type Conditions, conditionOf } from '../faults/conditions.js';
import { milliseconds, overBand, rateText } from '../format.js';
import type { Table } from '../plot/save.js';
import { schematicLayout } from './geometry.js';

export interface Source {
  run: RunSummary;
  overview: Overview;
  round: RoundResult | undefined;
  nodes: readonly NodeInfo[];
}

export interface Network {
  scenario: Scenario;
  serving: readonly number[];
  /** Of the UEs. Empty before round 0. */
  rates: number[];
  absent: Set<string>;
  /** A channel file has no positions. */
  schematic: boolean;
  layoutFor(aspect: number): Layout;
  /** A node, a backhaul link or `uplink` in words. */
  about(name: string): string;
  table(): Table;
}

/** The nodes that the run lacked in the shown round, and in its newest those that it lacks now. */
function absentNodes({ run, overview, round }: Source): Set<string> {
  const absent = new Set<string>();
  const newest = !round || round.round === run.round;
  for (const { type, role, id = 0, timeMs, planned } of overview.nodeEvents) {
    if (!role || (newest ? !planned && !run.finishedAt : timeMs > round.timeMs)) continue;
    absent[type === 'node-lost' ? 'add' : 'delete'](nodeName({ role, id }));
  }
  return newest && !run.finishedAt ? new Set([...absent, ...(run.missing ?? [])]) : absent;
}

export function networkOf(source: Source, conditions: Conditions): Network {
  const { overview, round, nodes } = source;
  const { scenario, serving = [], layout } = overview;
  const rates = round ? ueRates(round) : [];
  const cells = round ? cellRates(round, serving, scenario.bs.count) : [];
  const absent = absentNodes(source);
  const attached = new Map(nodes.map((node) => [nodeName(node), node]));

  const rateWords = (rate: number | undefined): (string | undefined)[] =>
    rate === undefined ? ['no rate yet'] : [rateText(rate), overBand(rate, scenario)];
  const nodeWords = (name: string): (string | false | undefined)[] => {
    const id = Number(name.slice(2));
    const [watts, process] = [round?.bsPowerW?.[id], attached.get(name)];
    const ueWords = name.startsWith('ue')
      ? [...rateWords(rates[id]), `served by bs${serving[id]}`, layout?.ueIndoor?.[id] && 'indoors']
      : [];
    const bsWords = name.startsWith('bs')
      ? [...rateWords(cells[id]), watts !== undefined && `${Number(watts.toPrecision(3))} W`]
      : [];
    return [
      ...ueWords,
      ...bsWords,
      absent.has(name) && (conditions.offAir.has(name) ? 'off the air' : 'lost to the run'),
      process ? `attached from ${process.host}, pid ${process.pid}` : 'not attached now',
    ];
  };
  const about = (name: string): string => {
    const link =
      name === 'uplink' ? { ...conditions.uplink, cut: false } : name.includes(' ') && conditionOf(conditions, name);
    const words = link ? [link.cut && 'cut', milliseconds(link.latencyMs), `loss ${link.loss}`] : nodeWords(name);
    return `${name.replace(' ', ' – ')}: ${words.filter(Boolean).join(', ')}`;
  };
  const table = (): Table => ({
    header: ['Node', 'x (m)', 'y (m)', 'Rate (bit/s/Hz)', 'Serving BS', 'Indoors', 'Bearing (°)', 'Power (W)'],
    rows: [
      ...Array.from({ length: scenario.bs.count }, (_, id) => {
        const [x, y] = layout?.bs[id] ?? [];
        return [`bs${id}`, x, y, cells[id], null, null, layout?.bsBearingsDeg?.[id], round?.bsPowerW?.[id]];
      }),
      ...serving.map((bs, id) => {
        const [x, y] = layout?.ue[id] ?? [];
        return [`ue${id}`, x, y, rates[id], `bs${bs}`, layout?.ueIndoor?.[id], null, null];
      }),
    ],
  });
  const layoutFor = (aspect: number): Layout => layout ?? schematicLayout(scenario.bs.count, serving, aspect);
  return { scenario, serving, rates, absent, schematic: !layout, layoutFor, about, table };
}
