// From the messages of a round to the lanes and rows of the ladder.

import type { Scenario } from '../../../shared/files/scenario/schema/types.js';
import { type MessageFilter, passes } from '../../medium/api/messages/filter.js';
import type { MessageHead, MessageList } from '../../medium/api/shapes.js';

/** Beyond this many, the UEs share one lane. */
const MOST_UE_LANES = 16;
const MOST_BS_LANES = 16;

export interface Row {
  key: string;
  message: MessageHead;
  timeMs: number;
  /** A delayed message has two rows: one when it `leaves`, and one when it `arrives`. */
  phase: 'instant' | 'leaves' | 'arrives' | 'dropped';
}

export interface Filter extends MessageFilter {
  links: ReadonlySet<MessageHead['link']>;
}

export interface Lanes {
  labels: string[];
  of(node: string): number;
  /** Whether the node has no lane of its own, so that a row must name it. */
  isShared(node: string): boolean;
}

export function ladderRows({ sent, arrived }: MessageList, filter: Filter): Row[] {
  const sending = sent.map((message): Row => {
    const phase = message.dropped ? 'dropped' : message.arrivalMs > message.sentMs ? 'leaves' : 'instant';
    return { key: `sent-${message.round}-${message.index}`, message, timeMs: message.sentMs, phase };
  });
  const arriving = arrived.map(
    (message): Row => ({
      key: `arrived-${message.round}-${message.index}`,
      message,
      timeMs: message.arrivalMs,
      phase: 'arrives',
    }),
  );
  // The sort is stable, so at one instant what arrives stands before what is sent in answer.
  return [...arriving, ...sending]
    .filter(({ message }) => filter.links.has(message.link) && passes(message, filter))
    .sort((a, b) => a.timeMs - b.timeMs);
}

function numbered(role: string, count: number): string[] {
  return Array.from({ length: count }, (_, id) => `${role}${id}`);
}

export function nodeNames({ bs, ue, architecture }: Scenario): string[] {
  return [
    ...numbered('bs', bs.count),
    ...numbered('ue', ue.count),
    ...(architecture === 'centralized' ? ['central-unit'] : []),
  ];
}

/** An address can name a node that this run does not have. */
export function knownNode(scenario: Scenario, name: string | undefined): string | undefined {
  return name && nodeNames(scenario).find((one) => one === name);
}

/** From left to right: the air, the UEs, the BSs and the central unit. The chosen node always has a lane of its own. */
export function ladderLanes({ bs, ue, architecture }: Scenario, { links, node: chosen }: Filter): Lanes {
  const group = (role: string, count: number, most: number): string[] =>
    count <= most ? numbered(role, count) : [`${role}*`, ...(chosen?.startsWith(role) ? [chosen] : [])];
  const names = [
    ...(links.has('downlink') || links.has('uplink') || links.has('control')
      ? ['medium', ...group('ue', ue.count, MOST_UE_LANES)]
      : []),
    ...group('bs', bs.count, MOST_BS_LANES),
    ...(architecture === 'centralized' ? ['central-unit'] : []),
  ];
  const lanes = new Map(names.map((name, lane) => [name, lane]));
  const short: Record<string, string> = { medium: 'air', 'central-unit': 'CU', 'ue*': 'UEs', 'bs*': 'BSs' };
  return {
    labels: names.map((name) => short[name] ?? name),
    isShared: (node) => !lanes.has(node),
    of: (node) => lanes.get(node) ?? lanes.get(`${node.slice(0, 2)}*`) ?? 0,
  };
}
